#pragma once

namespace tenon {

/// An sRGB colour; each channel runs from 0 to 1.
struct Color {
  double red = 0, green = 0, blue = 0, opacity = 1;

  friend constexpr bool operator==(const Color&, const Color&) = default;
};

}  // namespace tenon
