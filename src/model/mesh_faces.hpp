// Triangles as faces, for formats that have no meshes.
#pragma once

#include "model/draft.hpp"
#include "model/triangle_mesh.hpp"

namespace tenon {

/// A set of facets for each patch, and the polylines as wires and points.
Draft draft_of(const TriangleMesh& mesh);
/// The polylines alone.
Draft draft_of_lines(const TriangleMesh& mesh);

}  // namespace tenon
