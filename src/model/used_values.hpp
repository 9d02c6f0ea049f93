#pragma once

#include <cstdint>
#include <vector>

#include "model/triangle_mesh.hpp"

namespace tenon {

/// Triangles over only those points, or normals, that they use.
struct UsedValues {
  std::vector<TriangleMesh::Triangle> triangles;
  std::vector<std::uint32_t> old_indices;
};

/// Numbers the values in the order in which the triangles meet them. One of these serves many calls, so that a call
/// costs only as much as its triangles, however large the mesh.
class Renumbering {
 public:
  UsedValues operator()(std::vector<TriangleMesh::Triangle> triangles);

 private:
  std::vector<std::uint32_t> new_indices_;  ///< From the least old index on; true only where the result leads back.
};

}  // namespace tenon
