#pragma once

#include <optional>

#include "geom/vec.hpp"

namespace tenon {

/// A circle through nearly straight points is too ill-conditioned to stand in for them.
inline constexpr double kLargestRadiusPerChord = 1e3;

struct Circumcircle {
  Frame frame;  ///< x points at the first of the three points, and they follow each other counter-clockwise.
  double radius;
};

inline std::optional<Circumcircle> circle_through(const Vec3& a, const Vec3& b, const Vec3& c) {
  const Vec3 ab = b - a, ac = c - a, normal = cross(ab, ac);
  const Vec3 to_center =
      (cross(normal, ab) * squared_length(ac) + cross(ac, normal) * squared_length(ab)) / (2 * squared_length(normal));
  const double radius = length(to_center);
  if (!(radius < kLargestRadiusPerChord * std::max(length(ab), length(ac)))) return std::nullopt;
  return Circumcircle{Frame::along(a + to_center, normal, -to_center), radius};
}

}  // namespace tenon
