// Closed polygons in a parameter plane; the last corner joins the first.
#pragma once

#include <span>
#include <vector>

#include "geom/curve.hpp"

namespace tenon {

/// Positive for a counter-clockwise polygon.
double signed_area(std::span<const Uv> polygon);

/// By the even-odd rule.
bool encloses(std::span<const Uv> polygon, Uv point);

/// Continues `corners` along a curve in the plane z = 0, to `fineness` of the curve's own length.
void append_polyline(const Curve& curve, Interval range, bool backwards, double fineness, std::vector<Uv>& corners);

}  // namespace tenon
