// How a surface's parameter plane is glued: where it closes on itself, and where a whole side is one point.
#pragma once

#include <vector>

#include "geom/surface.hpp"

namespace tenon::heal {

/// A side of the domain, on which parameter `axis` is `value`, that is a single point of space.
struct Pole {
  int axis;
  double value;
  Vec3 point;
};

struct Chart {
  /// A spline's sides count as meeting, or as a point, within `tolerance`.
  Chart(const Surface& surface, double tolerance);

  bool is_periodic() const { return period.u > 0 || period.v > 0; }
  /// The same point of the surface, with parameters in the domain.
  Uv wrapped(Uv uv) const;
  /// The pole on that side of the domain, or null.
  const Pole* pole_at(int axis, double value) const;
  /// Whether the whole surface has no border: a sphere, a torus, or a spline like one.
  bool is_closed() const;

  UvBox domain;
  Uv period;  ///< Zero for a parameter that does not go round.
  std::vector<Pole> poles;
};

}  // namespace tenon::heal
