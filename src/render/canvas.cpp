#include "render/canvas.hpp"

#include <algorithm>
#include <utility>

namespace tenon::draw {

Canvas::Canvas(int width, int height, const Color& background)
    : width_(width),
      height_(height),
      pixels_(static_cast<std::size_t>(width) * height, Paint::of(background)),
      coverage_(pixels_.size()) {}

void Canvas::draw(std::span<const Stroke> strokes) {
  for (std::size_t i = 0; i < strokes.size(); ++i) {
    const auto& [pen, points] = strokes[i];
    for (std::size_t k = 1; k < points.size(); ++k) mark(points[k - 1], points[k], pen.width);
    if (i + 1 < strokes.size() && strokes[i + 1].pen == pen) continue;
    for (const std::size_t pixel : marked_) cover(pixel, Paint::of(pen.color) * std::exchange(coverage_[pixel], 0));
    marked_.clear();
  }
}

void Canvas::mark(ScreenPoint start, ScreenPoint end, double pen_width) {
  const double reach = pen_width / 2 + 0.5;
  const auto meets = [&](double a, double b, int size) {
    return std::max(a, b) >= -reach && std::min(a, b) <= size + reach;
  };
  if (!meets(start.u, end.u, width_) || !meets(start.v, end.v, height_) || !std::isfinite(length(end - start))) return;
  constexpr double kLongest = 12;  // Short pieces keep the box that is searched close to the line.
  if (length(end - start) > kLongest) {
    const ScreenPoint middle = (start + end) * 0.5;
    mark(start, middle, pen_width);
    mark(middle, end, pen_width);
    return;
  }

  const auto first = [&](double a, double b) { return std::max(0, static_cast<int>(std::min(a, b) - reach)); };
  const auto last = [&](double a, double b, int size) {
    return std::min(size - 1, static_cast<int>(std::max(a, b) + reach));
  };
  for (int y = first(start.v, end.v); y <= last(start.v, end.v, height_); ++y) {
    for (int x = first(start.u, end.u); x <= last(start.u, end.u, width_); ++x) {
      const double away = distance_to_segment({x + 0.5, y + 0.5, 0}, as_vec3(start), as_vec3(end));
      const auto share = static_cast<float>(std::min({reach - away, pen_width, 1.0}));
      const std::size_t pixel = static_cast<std::size_t>(y) * width_ + x;
      if (share <= coverage_[pixel]) continue;
      if (std::exchange(coverage_[pixel], share) == 0) marked_.push_back(pixel);
    }
  }
}

Image Canvas::image() const {
  Image image{width_, height_, std::vector<std::uint8_t>(4 * pixels_.size())};
  auto byte = image.pixels.begin();
  for (const Paint& paint : pixels_) {
    const float undo = paint.opacity > 0 ? 1 / paint.opacity : 0;
    for (const float channel : {paint.red * undo, paint.green * undo, paint.blue * undo, paint.opacity}) {
      *byte++ = static_cast<std::uint8_t>(std::lrint(255 * std::clamp(channel, 0.0F, 1.0F)));
    }
  }
  return image;
}

}  // namespace tenon::draw
