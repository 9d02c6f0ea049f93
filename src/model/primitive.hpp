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

struct FlatFace {
  std::vector<Vec3> corners;
  Vec3 center, normal;  ///< The normal is outward, and a unit vector.
};

/// Those that have an area.
std::vector<FlatFace> faces_of(const csg::Hexahedron& solid);

/// The faces of the placed primitive, which heal into its exact solid. Planes, cylinders, cones, spheres and tori are
/// kept as such wherever the placement allows. A half space has none.
Draft draft_of(const csg::Primitive& primitive, const Transform& placement = {});

}  // namespace tenon
