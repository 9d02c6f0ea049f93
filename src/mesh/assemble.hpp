#pragma once

#include "mesh/brep_mesh.hpp"

namespace tenon::mesh {

/// One mesh, in which the faces share the points of their edges. It has no wires or points yet.
TriangleMesh assemble(const Brep& brep, FaceMeshes meshes);

}  // namespace tenon::mesh
