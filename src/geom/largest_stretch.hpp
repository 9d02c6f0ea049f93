#pragma once

#include <algorithm>
#include <cmath>

#include "tenon/space.hpp"

namespace tenon {

/// No length grows by more under the map. This is Gershgorin's bound on its largest singular value, which is exact for
/// a similarity and for a stretch along the axes.
inline double largest_stretch(const Transform& map) {
  const double xy = std::abs(dot(map.x, map.y)), yz = std::abs(dot(map.y, map.z)), zx = std::abs(dot(map.z, map.x));
  return std::sqrt(
      std::max({squared_length(map.x) + xy + zx, squared_length(map.y) + xy + yz, squared_length(map.z) + yz + zx}));
}

}  // namespace tenon
