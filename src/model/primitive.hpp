// CSG primitives: their soundness, their boxes and their exact faces.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/csg.hpp"
#include "model/draft.hpp"

namespace tenon {

/// Why the primitive encloses nothing or is not of its kind, such as "its radius is not positive"; nothing if it is
/// sound. Everything else that takes a primitive treats a faulty one as empty.
std::optional<std::string> fault_of(const csg::Primitive& primitive);

/// Such as "cylinder".
std::string_view kind_of(const csg::Primitive& primitive);

inline constexpr Box kAllSpace{{-kInfinity, -kInfinity, -kInfinity}, {kInfinity, kInfinity, kInfinity}};

/// A box that is sure to hold the placed primitive: kAllSpace for a half space.
Box hull_box(const csg::Primitive& primitive, const Transform& placement = {});

csg::Hexahedron as_hexahedron(const csg::Wedge& wedge);

struct Facet {
  std::vector<Vec3> corners;
  Vec3 point, normal;  ///< Of its plane. The normal is outward, and a unit vector.
};

/// How far the corners are from those of a convex solid with flat faces; zero if only by rounding.
double warp_of(const csg::Hexahedron& solid);

/// Those that have an area; none if they enclose nothing. A warped solid is taken as BRL-CAD takes it: for what lies
/// behind all six planes through three corners of each face.
std::vector<Facet> faces_of(const csg::Hexahedron& solid);

/// The faces of the placed primitive, which heal into its exact solid. Planes, cylinders, cones, spheres and tori are
/// kept as such wherever the placement allows. A half space has none.
Draft draft_of(const csg::Primitive& primitive, const Transform& placement = {});

}  // namespace tenon
