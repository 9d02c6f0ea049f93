#pragma once

#include "tenon/space.hpp"

namespace tenon {

/// The direction may have any length, since t is always a distance. A ray that is not finite, or has no direction,
/// meets nothing.
struct Ray {
  Vec3 origin, direction;
  double t_min = 0, t_max = kInfinity;

  Vec3 at(double t) const { return origin + normalized(direction) * t; }
};

}  // namespace tenon
