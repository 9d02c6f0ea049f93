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
    Attributes attributes;
  };

  /// A run of patches.
  struct Body {
    std::uint32_t first = 0, count = 0;
    bool solid = false;
    Attributes attributes;
  };

  /// What stands for a wire or, with a single corner, for a point.
  struct Polyline {
    std::vector<Vec3> corners;
    Attributes attributes;
  };

  std::vector<Vec3> points;
  std::vector<Triangle> triangles;       ///< Each is in one patch.
  std::vector<Vec3> normals;             ///< Unit vectors.
  std::vector<Triangle> corner_normals;  ///< For each triangle, indices into `normals`; empty if none are known.
  std::vector<Patch> patches;            ///< Each is in one body.
  std::vector<Body> bodies;
  std::vector<Polyline> polylines;
  double chord = 0;  ///< How far it may be from the shape that it stands for; zero if it is the shape itself.
};

}  // namespace tenon
