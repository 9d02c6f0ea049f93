// Meshing all the faces of a Brep so that they fit together.
#pragma once

#include "mesh/face_mesh.hpp"

namespace tenon::mesh {

struct FaceMeshes {
  Divisions divisions;
  Table<Face, FaceMesh> faces;
  std::vector<Id<Edge>> unfollowed{};  ///< The edges whose Division is not complete.
};

FaceMeshes mesh_faces(const Brep& brep, const Limits& limits);

}  // namespace tenon::mesh
