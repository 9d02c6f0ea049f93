// The lines that a picture shows of one part, in the part's own coordinates.
#pragma once

#include <optional>
#include <vector>

#include "model/brep.hpp"

namespace tenon::draw {

/// In the order of drawing, so the later ones cover the earlier.
enum class LineKind {
  iso_curve,
  smooth_edge,  ///< Between faces that are tangent there.
  edge,
  wire,
  point,
  free_edge,
};

struct Polyline {
  LineKind kind = LineKind::edge;
  std::vector<Vec3> points;
  double tolerance = 0;  ///< How deep under its faces the exact curve may lie.
  std::optional<Color> color;

  bool on_face() const { return kind != LineKind::wire && kind != LineKind::point; }
};

/// Every edge but seams and poles, `iso_count` trimmed iso-curves each way on every face, and the wires and points.
/// Each is within `sag` of its curve.
std::vector<Polyline> lines_of(const Brep& brep, double sag, int iso_count);

}  // namespace tenon::draw
