// A face's boundary in its parameter plane, while it is being laid out.
#pragma once

#include <array>
#include <vector>

#include "heal/patchwork.hpp"

namespace tenon::heal {

/// A curve of constant parameter that the layout needs as an edge: a seam, or a border of the surface.
struct IsoEdge {
  int axis;  ///< The parameter that varies.
  double fixed;
  Interval range;
};

/// All or part of a SpaceEdge, an IsoEdge, or (with neither) a stretch of a pole.
struct Side {
  Id<SpaceEdge> edge;
  Id<IsoEdge> iso_edge;
  Interval range;
  bool reversed = false;
  Curve pcurve;

  Uv at(double fraction) const { return as_uv(point_at(pcurve, range.at(reversed ? 1 - fraction : fraction))); }
  void shift(Uv offset);
};

Side pole_side(Uv from, Uv to);

struct FlatLoop {
  std::vector<Side> sides;
  std::array<int, 2> turns{};  ///< How often it goes round each periodic parameter.
  std::vector<Uv> outline;     ///< A polygon along it, without the step that closes it.
  UvBox box;

  bool wraps() const { return turns[0] != 0 || turns[1] != 0; }
  /// Works out `outline` and `box` from the sides, each to `fineness` of its length.
  void trace_outline(double fineness = 2e-3);
  void shift(Uv offset);
  void reverse();
};

/// A face as a plain region of a parameter plane.
struct Layout {
  std::vector<FlatLoop> loops;
  Table<IsoEdge> iso_edges;
};

}  // namespace tenon::heal
