// Making meshes fit a cap, by merging the points in each cell of a grid (Rossignac and Borrel 1993). That takes one
// pass, needs no topology, and leaves each remaining triangle in its face.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/triangle_mesh.hpp"

namespace tenon::page {

struct RepeatedMesh {
  const TriangleMesh* mesh = nullptr;
  Box box;  ///< Round its points.
  std::uint32_t copies = 0;
};

/// The most cells, along the diagonal of each mesh, that bring the triangles within the cap. None if they are already.
std::optional<int> cells_within_cap(std::span<const RepeatedMesh> meshes, std::uint32_t most_triangles);

/// For each point, the first one in its cell. Empty if that would save no triangle.
std::vector<std::uint32_t> stand_ins(const RepeatedMesh& repeated, int cells);

}  // namespace tenon::page
