#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/triangle_mesh.hpp"

namespace tenon {

/// Sets the mark at each of the indices, and ignores those beyond the marks.
void mark_used(std::span<const std::uint32_t> indices, std::span<std::uint8_t> marks);

/// Triangles over only those points, or normals, that they use.
struct UsedValues {
  std::vector<TriangleMesh::Triangle> triangles;
  std::vector<std::uint32_t> old_indices;
};

/// Numbers the values in the order in which they are met, but leaves the order of a long unbroken range of them. One of
/// these serves many calls, so that a call costs only as much as its indices, however large the mesh.
class Renumbering {
 public:
  /// Replaces the indices, and returns the old one of each new one.
  std::vector<std::uint32_t> in_place(std::span<std::uint32_t> indices);
  UsedValues operator()(std::vector<TriangleMesh::Triangle> triangles);
  UsedValues operator()(std::span<const TriangleMesh::Triangle> triangles);

 private:
  std::vector<std::uint32_t> new_indices_;  ///< From the least old index on; true only where the result leads back.
};

}  // namespace tenon
