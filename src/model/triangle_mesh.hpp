#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "model/attributes.hpp"
#include "tenon/space.hpp"

namespace tenon {

/// Triangles over shared points, counter-clockwise seen from outside.
struct TriangleMesh {
  using Triangle = std::array<std::uint32_t, 3>;

  /// A run of triangles that came from one face.
  struct Patch {
    std::uint32_t first = 0, count = 0;
    std::uint32_t body = 0;
    Attributes attributes;
    std::vector<std::array<Vec3, 3>> normals;  ///< At each triangle's corners; empty where they are not known.
  };

  std::vector<Vec3> points;
  std::vector<Triangle> triangles;
  std::vector<Patch> patches;
  std::vector<Attributes> bodies;
};

}  // namespace tenon
