// Affine maps in the only form that a node of a scene graph can hold.
#pragma once

#include <array>
#include <vector>

#include "tenon/space.hpp"

namespace tenon {

/// Scales along the axes, then rotates, then translates.
struct Pose {
  Vec3 translation;
  std::array<double, 4> rotation{0, 0, 0, 1};  ///< A unit quaternion: x, y, z, w.
  Vec3 scale{1, 1, 1};
};

/// The poses of nested nodes, outermost first, that together are the map: one, or two if the map shears.
std::vector<Pose> poses_of(const Transform& map);

}  // namespace tenon
