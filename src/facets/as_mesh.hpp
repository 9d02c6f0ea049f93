#pragma once

#include <vector>

#include "facets/nesting.hpp"
#include "model/triangle_mesh.hpp"

namespace tenon::facets {

/// Each shell has a patch for each of its looks.
TriangleMesh as_mesh(std::vector<Polyhedron> bodies, const Looks& looks);

std::vector<LinkedBody> as_linked(std::vector<Polyhedron> bodies, const Looks& looks);

}  // namespace tenon::facets
