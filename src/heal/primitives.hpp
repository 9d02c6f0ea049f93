// The exact faces of CSG primitives.
#pragma once

#include "model/model.hpp"

namespace tenon::heal {

/// The solid of a placed primitive. It has no faces if the primitive is faulty or endless, or if they do not close.
Brep solid_of(const csg::Primitive& primitive, const Transform& placement = {});

/// Fills CsgTree::boundary and CsgTree::sweeps, and reports each primitive that is faulty and so counts as empty.
void add_primitive_faces(Model& model, Report& report);

}  // namespace tenon::heal
