// CSG primitives as the entities 150 to 168.
#pragma once

#include <optional>

#include "iges/write/styles.hpp"
#include "model/csg.hpp"

namespace tenon::iges::out {

/// The entity that is exactly the image of a sound primitive under any affine map, if IGES has one. It has no matrix.
/// The image may be of another kind: a stretched sphere is an ellipsoid, and a sheared block or cylinder an extrusion.
std::optional<Entity> primitive_entity(Entities& entities, const csg::Primitive& primitive, const Transform& map);

}  // namespace tenon::iges::out
