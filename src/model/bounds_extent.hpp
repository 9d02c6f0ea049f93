// How far a shape reaches in any direction. Six such questions give its tight box under any placement.
#pragma once

#include <span>
#include <vector>

#include "model/brep.hpp"

namespace tenon {

/// The largest dot(direction, p) in the box; minus infinity if it is empty.
double reach_of(const Box& box, const Vec3& direction);

/// The box of a shape whose reach along each axis, both ways, is given by reach(direction).
template <class Reach>
Box box_from_reach(const Reach& reach) {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    Vec3 direction;
    direction[axis] = 1;
    box.max[axis] = reach(direction);
    box.min[axis] = 0 - reach(-direction);  // never -0
  }
  return box;
}

/// The places at which a shape can reach furthest. It refers to the Brep, which must outlive it.
class Extent {
 public:
  Extent(const Brep& brep, std::span<const Id<Face>> faces);
  /// Of the wires and points.
  explicit Extent(const Brep& brep);
  explicit Extent(std::vector<Vec3> points);

  /// The largest dot(direction, p) on the shape, or `floor` if that is larger.
  double reach(const Vec3& direction, double floor = -kInfinity) const;
  Box tight_box() const;

 private:
  struct Bend {
    const Curve* curve;
    Interval range;
    Box hull;
  };
  /// A face that can bulge beyond its edges.
  struct Dome {
    const Face* face;
    UvBox parameters;
    Box hull;
  };

  void add(const Curve& curve, Interval range);
  double reach_inside(const Dome& dome, const Vec3& direction, double floor) const;

  const Brep* brep_ = nullptr;
  std::vector<Vec3> corners_;
  std::vector<Bend> bends_;
  std::vector<Dome> domes_;
};

/// Whether a face on the surface can leave the convex hull of its edges: a ruled one cannot.
bool can_bulge(const Surface& surface);

}  // namespace tenon
