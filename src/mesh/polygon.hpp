// Filling closed polygons with triangles, however they touch or cross.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "mesh/triangulation.hpp"

namespace tenon::mesh {

/// A corner of one of several closed polygons.
struct Corner {
  GridPoint at;
  int next = 0;             ///< The corner at the other end of the segment that starts here.
  std::uint64_t point = 0;  ///< Corners with the same point and the same position become one node.
};

/// The triangles, each taken as often as its winding says, together with the splices have exactly the polygons'
/// segments as their boundary. That is what keeps a mesh closed whatever the polygons look like.
struct Filling {
  Triangulation triangulation;
  std::vector<int> nodes;  ///< Of each corner.
  /// Where a segment could not be an edge, because a node lies on it or another segment crosses it, these triangles
  /// join it to the edges that were used instead. There are none if the polygons are simple.
  std::vector<std::array<int, 3>> splices;
  /// The corners whose segments cross, or cut off a hole.
  std::vector<int> tangled;
};

/// The triangulation is Delaunay in `metric`, but for the edges near the boundary.
Filling fill_polygons(std::span<const Corner> corners, const Metric& metric);

/// The same, but nothing if the polygons cross, touch or coil so that the work would be far worse than linear.
std::optional<Filling> fill_unless_tangled(std::span<const Corner> corners, const Metric& metric);

}  // namespace tenon::mesh
