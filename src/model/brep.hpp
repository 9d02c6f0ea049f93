// Boundary representation: solids, sheets, wires and points, as healing leaves them.
//
// The edge's curve is the truth about where two faces meet. Each face follows it with a parameter curve that has
// the same parameter: surface(pcurve(t)) is within the edge's tolerance of curve(t). Every face is a plain region of
// its parameter plane, so nothing that reads a Brep needs to wrap a loop round a closed surface.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/table.hpp"
#include "geom/curve.hpp"
#include "geom/surface.hpp"
#include "model/attributes.hpp"

namespace tenon {

struct Vertex {
  Vec3 point;
  double tolerance = 0;  ///< The measured distance to the furthest end of a curve, or of a pcurve on its surface.
};

struct Edge {
  Id<Curve> curve;  ///< None at a pole, where a stretch of the parameter plane is a single point of the surface.
  Interval range;
  Id<Vertex> start, end;  ///< At range.min and range.max; the same on a closed edge or a pole.
  double tolerance = 0;   ///< The measured distance between the curve and each face along it.
  Source source;
  bool smooth = false;  ///< The faces on its two sides are known to be tangent all along it.

  bool is_pole() const { return !curve; }
};

/// One use of an edge by a face. A seam is an edge that one face uses twice, with two pcurves.
struct Coedge {
  Id<Edge> edge;
  bool reversed = false;  ///< The loop runs from the edge's end to its start.
  Id<Curve> pcurve;       ///< In the plane z = 0, over at least the edge's range, whichever way the loop runs.
};

/// Coedges head to tail, with the face on their left in the parameter plane. Where one pcurve ends a hair from the
/// start of the next, the straight line between them bounds the face.
using Loop = std::vector<Coedge>;

/// Makes a loop of coedges, or of anything else with a `reversed` flag, run the other way.
template <class Piece>
void reverse_loop(std::vector<Piece>& loop) {
  std::ranges::reverse(loop);
  for (Piece& piece : loop) piece.reversed = !piece.reversed;
}

/// On an analytic surface a face may lie in any turn of an angle, and a helical one spans several.
struct Face {
  Surface surface;
  std::vector<Loop> loops;  ///< The outer one first.
  bool reversed = false;    ///< The face's normal, outward on a solid, is opposite to the surface's.
  Attributes attributes;
};

/// Faces that are joined by edges, and oriented alike. Different shells share no edge.
struct Shell {
  std::vector<Id<Face>> faces;
};

struct Body {
  bool solid = false;         ///< Each edge but a pole is used twice, in opposite directions.
  std::vector<Shell> shells;  ///< A solid's outer shell and then its voids; a sheet's single shell.
  Attributes attributes;
};

/// Curves that bound no face, head to tail.
struct Wire {
  std::vector<Arc> arcs;
  Attributes attributes;
};

struct Point {
  Vec3 position;
  Attributes attributes;
};

/// Every face is in one shell, and every edge and vertex is used.
struct Brep {
  Table<Curve> curves;  ///< Of edges and of coedges. The pieces of a split edge share theirs.
  Table<Vertex> vertices;
  Table<Edge> edges;
  Table<Face> faces;
  Table<Body> bodies;
  std::vector<Wire> wires;
  std::vector<Point> points;

  Id<Vertex> start_of(const Coedge& use) const { return use.reversed ? edges[use.edge].end : edges[use.edge].start; }
  Id<Vertex> end_of(const Coedge& use) const { return use.reversed ? edges[use.edge].start : edges[use.edge].end; }

  /// The edge's parameter at a fraction of the way along the coedge.
  double parameter_at(const Coedge& use, double fraction) const {
    return edges[use.edge].range.at(use.reversed ? 1 - fraction : fraction);
  }
  Uv uv_at(const Coedge& use, double fraction) const {
    return as_uv(point_at(curves[use.pcurve], parameter_at(use, fraction)));
  }
};

/// Where a coedge stands: faces[face].loops[loop][position].
struct EdgeUse {
  Id<Face> face;
  int loop = 0, position = 0;
};

inline const Coedge& coedge_at(const Brep& brep, const EdgeUse& use) {
  return brep.faces[use.face].loops[use.loop][use.position];
}

/// The uses of each edge, in the order of the faces.
class EdgeUses {
 public:
  explicit EdgeUses(const Brep& brep);

  std::span<const EdgeUse> operator[](Id<Edge> edge) const {
    return std::span(uses_).subspan(starts_[edge.index], starts_[edge.index + 1] - starts_[edge.index]);
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<EdgeUse> uses_;
};

/// The edges that have a face on one side only, poles aside.
std::vector<Id<Edge>> free_edges(const Brep& brep);

Table<Face, Id<Body>> body_of_faces(const Brep& brep);

/// Those of all its shells.
std::vector<Id<Face>> faces_of(const Body& body);

/// A box that is sure to hold the face's region of the parameter plane.
UvBox uv_box(const Brep& brep, const Face& face);

/// A loop as a closed polygon, its first corner not repeated, each pcurve followed to `fineness` of its own length.
std::vector<Uv> uv_polygon(const Brep& brep, const Loop& loop, double fineness = 1e-3);

/// The widest gap that any edge or vertex bridges.
double max_tolerance(const Brep& brep);

}  // namespace tenon
