// Meshing all the faces of a Brep so that they fit together.
#pragma once

#include "mesh/face_mesh.hpp"

namespace tenon::mesh {

struct FaceMeshes {
  Divisions divisions;
  Table<Face, FaceMesh> faces;
};

FaceMeshes mesh_faces(const Brep& brep, const Limits& limits);

/// One mesh, in which the faces share the points of their edges. It has no wires or points yet.
TriangleMesh assemble(const Brep& brep, const FaceMeshes& meshes);

}  // namespace tenon::mesh
