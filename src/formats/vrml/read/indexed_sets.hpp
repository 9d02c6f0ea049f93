// Polygons, polylines and points over numbered coordinates.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/draft.hpp"
#include "vrml/read/colors.hpp"

namespace tenon::vrml {

struct IndexedSet {
  std::span<const Vec3> points;
  std::vector<std::int32_t> indices{};  ///< In runs, each of which ends at a negative one or at the end.
  Paint paint{};
  bool clockwise = false;
};

// A run with a point that does not exist is left out, with a note about `node`.

/// Each run is a polygon. Only the points that they use are kept.
FacetSet polygons_of(const View& node, const IndexedSet& set);
/// Each run is a polyline.
std::vector<Wire> wires_of(const View& node, const IndexedSet& set);

/// The colours are taken in turn, if there are any.
std::vector<Point> points_of(const View& node, std::span<const Vec3> points, const Colors& colors);

}  // namespace tenon::vrml
