#pragma once

#include "analyze/shape_mass.hpp"

namespace tenon::analyze {

/// The exact measures of the triangles under a linear map.
ShapeMass mesh_mass(const TriangleMesh& mesh, const Transform& map = {});

/// The edges that a body's triangles do not run along as often one way as the other.
std::uint64_t unpaired_edges(const TriangleMesh& mesh, const TriangleMesh::Body& body);

}  // namespace tenon::analyze
