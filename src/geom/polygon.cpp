#include "geom/polygon.hpp"

#include <algorithm>

namespace tenon {

double signed_area(std::span<const Uv> polygon) {
  double twice = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i) twice += cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
  return twice / 2;
}

bool encloses(std::span<const Uv> polygon, Uv point) {
  bool inside = false;
  for (std::size_t i = 0, previous = polygon.size() - 1; i < polygon.size(); previous = i++) {
    const Uv a = polygon[previous], b = polygon[i];
    if ((a.v > point.v) != (b.v > point.v) && (cross(b - a, point - a) > 0) == (b.v > a.v)) inside = !inside;
  }
  return inside;
}

void append_polyline(const Curve& curve, Interval range, bool backwards, double fineness, std::vector<Uv>& corners) {
  std::vector<double> parameters = flatten(curve, range, fineness * rough_length(curve, range));
  if (backwards) std::ranges::reverse(parameters);
  for (const double t : parameters) {
    const Uv corner = as_uv(point_at(curve, t));
    if (corners.empty() || corners.back() != corner) corners.push_back(corner);
  }
}

}  // namespace tenon
