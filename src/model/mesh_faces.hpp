// Triangles as faces, for formats that have no meshes.
#pragma once

#include "model/draft.hpp"
#include "model/triangle_mesh.hpp"

namespace tenon {

/// A flat face for each triangle that has an area, a group for each body, and the polylines as wires and points.
Draft draft_of(const TriangleMesh& mesh);

}  // namespace tenon
