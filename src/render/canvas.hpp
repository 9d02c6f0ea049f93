#pragma once

#include <span>
#include <vector>

#include "render/strokes.hpp"
#include "tenon/picture.hpp"

namespace tenon::draw {

/// An sRGB colour multiplied by its opacity, in which form colours can be summed.
struct Paint {
  float red = 0, green = 0, blue = 0, opacity = 0;

  static Paint of(const Color& color) {
    return Paint{float(color.red), float(color.green), float(color.blue), 1} * color.opacity;
  }
  friend Paint operator*(const Paint& a, double share) {
    const auto s = static_cast<float>(share);
    return {a.red * s, a.green * s, a.blue * s, a.opacity * s};
  }
  friend Paint operator+(const Paint& a, const Paint& b) {
    return {a.red + b.red, a.green + b.green, a.blue + b.blue, a.opacity + b.opacity};
  }
};

class Canvas {
 public:
  Canvas(int width, int height, const Color& background);

  /// Lays paint over one pixel. Different threads may paint different pixels.
  void cover(int x, int y, const Paint& paint) { cover(static_cast<std::size_t>(y) * width_ + x, paint); }

  /// Draws them anti-aliased. Strokes of one pen that follow each other do not darken where they overlap.
  void draw(std::span<const Stroke> strokes);

  Image image() const;

 private:
  void cover(std::size_t pixel, const Paint& paint) { pixels_[pixel] = paint + pixels_[pixel] * (1 - paint.opacity); }
  void mark(ScreenPoint start, ScreenPoint end, double pen_width);

  int width_, height_;
  std::vector<Paint> pixels_;
  std::vector<float> coverage_;      ///< By the present pen.
  std::vector<std::size_t> marked_;  ///< The pixels where that is not zero.
};

}  // namespace tenon::draw
