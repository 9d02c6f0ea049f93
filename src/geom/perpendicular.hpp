#pragma once

#include <cmath>

#include "tenon/space.hpp"

namespace tenon {

/// Whether the cosine between the vectors is within `slack` of zero. A zero vector is perpendicular to any other.
inline bool are_perpendicular(const Vec3& a, const Vec3& b, double slack) {
  return std::abs(dot(a, b)) <= slack * length(a) * length(b);
}

}  // namespace tenon
