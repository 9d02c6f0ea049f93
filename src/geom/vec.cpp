#include "geom/vec.hpp"

namespace tenon {

Frame Frame::along(const Vec3& origin, const Vec3& z, const Vec3& toward_x) {
  const Vec3 axis = normalized(z);
  Vec3 y = cross(axis, toward_x);
  if (!(length(y) > 1e-9 * length(toward_x))) y = cross(axis, std::abs(axis.x) < 0.9 ? Vec3{1, 0, 0} : Vec3{0, 1, 0});
  const Vec3 x = normalized(cross(y, axis));
  return {origin, x, cross(axis, x), axis};
}

Box common_box(const Box& a, const Box& b) {
  if (a.empty() || b.empty() || !a.overlaps(b)) return {};
  return {{std::max(a.min.x, b.min.x), std::max(a.min.y, b.min.y), std::max(a.min.z, b.min.z)},
          {std::min(a.max.x, b.max.x), std::min(a.max.y, b.max.y), std::min(a.max.z, b.max.z)}};
}

double distance_to_segment(const Vec3& p, const Vec3& a, const Vec3& b) {
  const Vec3 along = b - a;
  const double span = squared_length(along);
  return distance(p, span > 0 ? a + along * std::clamp(dot(p - a, along) / span, 0.0, 1.0) : a);
}

}  // namespace tenon
