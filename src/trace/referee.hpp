// Deciding by the shared edges which face a line crosses, where surfaces gap, overlap or meet exactly.
//
// The signed number of times that a line crosses a face is the winding number, about the line, of the face's loops in
// space. Both faces at an edge take that edge's share of the winding from the same arithmetic, with opposite signs,
// so over a closed shell the numbers add up to exactly zero. The referee makes each face's roots agree with its number.
#pragma once

#include <span>
#include <vector>

#include "trace/probe.hpp"

namespace tenon::trace {

/// A line that passes further than this from an edge passes the faces' own boundaries there on the same side.
double edge_reach(const Brep& brep, const Edge& edge, const PartScale& scale);

/// An edge in Bézier form, about the part's centre.
struct EdgeTrack {
  Vec3 start, end;  ///< The vertices, which stand in for the ends of the curve.
  double sag = 0;   ///< No point of the curve is further from the line between them.
  double reach = 0;
  double start_gap = 0, end_gap = 0;
  std::vector<Vec4> controls;  ///< None at a pole.
  std::size_t degree = 1;
  bool inner = false;  ///< A seam or a pole, with the same face all round it.
};

class Referee {
 public:
  Referee(const Brep& brep, const PartScale& scale);

  /// Makes the roots of one face, which are probe.roots[first] to [last - 1], agree with its edges. It changes which
  /// of them are counted, and appends a root where a crossing has none.
  void settle(const TrimmedFace& face, std::size_t first, std::size_t last, Probe& probe) const;

 private:
  const Brep& brep_;
  Vec3 center_;
  Table<Edge, EdgeTrack> tracks_;
};

}  // namespace tenon::trace
