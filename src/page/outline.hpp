// The lines to draw on a mesh. They are sides of its triangles, so they neither sink into it nor float over it.
#pragma once

#include <vector>

#include "page/geometry.hpp"

namespace tenon::page {

struct Outline {
  std::vector<Stroke> edges;       ///< Where two faces meet, and the creases of a mesh that has no exact faces.
  std::vector<Stroke> free_edges;  ///< Sides that their body's triangles do not run along as often each way.
};

Outline outline_of(const TriangleMesh& mesh);

}  // namespace tenon::page
