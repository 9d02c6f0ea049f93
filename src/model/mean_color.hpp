#pragma once

#include <cmath>
#include <cstdint>
#include <span>

#include "tenon/color.hpp"

namespace tenon {

/// The mean of color_at(corner) over a polygon's corners. It is exact if they are all the same.
Color mean_color(std::span<const std::uint32_t> corners, const auto& color_at) {
  Color mean;
  for (double count = 0; const std::uint32_t corner : corners) {
    const Color color = color_at(corner);
    ++count;
    for (const auto channel : {&Color::red, &Color::green, &Color::blue, &Color::opacity}) {
      mean.*channel = std::lerp(mean.*channel, color.*channel, 1 / count);
    }
  }
  return mean;
}

}  // namespace tenon
