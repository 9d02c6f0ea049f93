#pragma once

#include <cstdint>
#include <span>

#include "tenon/color.hpp"

namespace tenon {

/// The mean of some colours, which is exact if they are all the same.
class Blend {
 public:
  void add(const Color& color) {
    if (count_++ == 0) first_ = color;
    is_mixed_ |= color != first_;
    sum_ = {sum_.red + color.red, sum_.green + color.green, sum_.blue + color.blue, sum_.opacity + color.opacity};
  }

  bool is_mixed() const { return is_mixed_; }
  Color mean() const {
    return is_mixed_ ? Color{sum_.red / count_, sum_.green / count_, sum_.blue / count_, sum_.opacity / count_}
                     : first_;
  }

 private:
  Color first_, sum_{0, 0, 0, 0};
  double count_ = 0;
  bool is_mixed_ = false;
};

/// The Blend of color_at(corner) over a polygon's corners.
Color mean_color(std::span<const std::uint32_t> corners, const auto& color_at) {
  Blend blend;
  for (const std::uint32_t corner : corners) blend.add(color_at(corner));
  return blend.mean();
}

}  // namespace tenon
