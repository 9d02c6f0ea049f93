// BRL-CAD does not insist that the faces of an arb8 are flat. It takes the plane of the first three corners of each,
// and traces what lies behind all those planes.
#include <fmt/core.h>

#include <array>

#include "brlcad/read/primitives.hpp"
#include "brlcad/trees.hpp"
#include "geom/transform.hpp"
#include "model/primitive.hpp"

namespace tenon::brlcad {
namespace {

/// As shares of its size: a face that is warped by less is flat, and corners that are nearer coincide.
constexpr double kFlat = 1e-5, kNothing = 1e-9;

/// In the order in which BRL-CAD takes their corners.
constexpr std::array<std::array<int, 4>, 6> kFaces{
    {{3, 2, 1, 0}, {4, 5, 6, 7}, {4, 7, 3, 0}, {2, 6, 5, 1}, {1, 5, 4, 0}, {7, 6, 2, 3}}};

/// The z of each points away from the middle.
std::vector<Frame> planes_of(const std::array<Vec3, 8>& corners, double size) {
  Vec3 middle;
  for (const Vec3& corner : corners) middle += corner / 8;
  std::vector<Frame> planes;
  for (const std::array<int, 4>& face : kFaces) {
    const Vec3& first = corners[face[0]];
    for (const auto& [second, third] : {std::pair{1, 2}, {1, 3}, {2, 3}}) {
      const Vec3 normal = cross(corners[face[second]] - first, corners[face[third]] - first);
      if (length(normal) <= kNothing * size * size) continue;
      planes.push_back(Frame::along(first, dot(normal, first - middle) < 0 ? -normal : normal));
      break;
    }
  }
  return planes;
}

}  // namespace

CsgTree read_arb8(const Object& object, Report& report) {
  Decoder in(object.body);
  csg::Hexahedron solid;
  Box box;
  for (Vec3& corner : solid.corners) box.add(corner = in.vector());
  const double size = box.diagonal();
  const std::vector<Frame> planes = planes_of(solid.corners, size);
  double beyond = 0, thinnest = size;
  for (const Frame& plane : planes) {
    Interval heights;
    for (const Vec3& corner : solid.corners) heights.add(plane.local_point(corner).z);
    beyond = std::max(beyond, heights.max);
    thinnest = std::min(thinnest, heights.width());
  }
  if (beyond <= kFlat * size && !fault_of(solid)) return {{{solid}}};
  if (planes.size() < 4 || thinnest <= kNothing * size) throw Error("it is flat");

  warn(
      report, "g-arb-warped", object.source,
      fmt::format("{} is not convex with flat faces; as in BRL-CAD, three corners give each plane", described(object)));
  // The planes may close far from the corners, or not at all.
  box = box.padded(size);
  const Vec3 sides = box.max - box.min;
  CsgTree tree;
  int result = add_node(tree, {csg::Wedge{sides, sides.x}, translation(box.min)});
  for (const Frame& plane : planes) {
    result = add_boolean(tree, csg::Operation::intersect, result, add_node(tree, {csg::HalfSpace{}, placement(plane)}));
  }
  return tree;
}

}  // namespace tenon::brlcad
