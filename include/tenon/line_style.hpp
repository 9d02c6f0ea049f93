#pragma once

namespace tenon {

/// How a curve, or the outline of a face, is drawn.
struct LineStyle {
  enum class Font { unset, solid, dashed, phantom, centreline, dotted };

  Font font = Font::unset;
  float width = 0;  ///< In millimetres; zero where the file gives none.

  friend constexpr bool operator==(const LineStyle&, const LineStyle&) = default;
};

}  // namespace tenon
