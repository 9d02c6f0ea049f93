// CSG primitives as exact faces.
#pragma once

#include <optional>
#include <string>

#include "model/csg.hpp"
#include "model/draft.hpp"

namespace tenon {

/// Why the primitive encloses nothing or is not of its kind, such as "its radius is not positive"; nothing if it is
/// sound. Everything else that takes a primitive treats a faulty one as empty.
std::optional<std::string> fault_of(const csg::Primitive& primitive);

/// The faces of the placed primitive, which heal into its exact solid. Planes, cylinders, cones, spheres and tori are
/// kept as such wherever the placement allows. A half space has none.
Draft draft_of(const csg::Primitive& primitive, const Transform& placement = {});

}  // namespace tenon
