#include <algorithm>

#include "iges/write/bodies.hpp"
#include "iges/write/curves.hpp"
#include "iges/write/pcurves.hpp"
#include "iges/write/surfaces.hpp"

namespace tenon::iges::out {
namespace {

/// Which of its two curves entity 142 asks a receiver to believe.
enum Preference { kSpaceCurve = 2, kBothCurves = 3 };

/// A loop's pieces in space and in the written parameter plane. A pole has a piece only in the plane.
struct Boundary {
  std::vector<Arc> curves, pcurves;
};

void turn_round(std::span<Arc> arcs) {
  std::ranges::reverse(arcs);
  for (Arc& arc : arcs) arc = reversed(arc);
}

/// With the face on its left, seen from the side of the face's normal.
Boundary boundary_of(const Brep& brep, const Face& face, Loop loop, const WrittenSurface& surface) {
  if (face.reversed) std::ranges::reverse(loop);
  Boundary boundary;
  for (const Coedge& use : loop) {
    const Edge& edge = brep.edges[use.edge];
    const std::size_t curves_before = boundary.curves.size(), pcurves_before = boundary.pcurves.size();
    for (const Interval range : written_ranges(brep, edge)) {
      if (!edge.is_pole()) boundary.curves.push_back({brep.curves[edge.curve], range});
      if (surface.parameters) boundary.pcurves.push_back(written_pcurve(brep, face, use, range, *surface.parameters));
    }
    if (use.reversed != face.reversed) {
      turn_round(std::span(boundary.curves).subspan(curves_before));
      turn_round(std::span(boundary.pcurves).subspan(pcurves_before));
    }
  }
  return boundary;
}

/// 142.
Pointer add_boundary(Entities& entities, const Boundary& boundary, Pointer surface) {
  const Pointer pcurve = boundary.pcurves.empty() ? Pointer{} : add_chain(entities, boundary.pcurves, Use::parametric);
  const Pointer curve = boundary.curves.empty() ? Pointer{} : add_chain(entities, boundary.curves);
  // The edges are the truth, but they alone do not say how the loop passes a pole.
  const Preference preference = boundary.pcurves.size() > boundary.curves.size() ? kBothCurves : kSpaceCurve;
  const int made_somehow = 0;
  return entities.add({.type = 142}, Parameters(made_somehow, surface, pcurve, curve, preference));
}

}  // namespace

Entity trimmed_surface_entity(Entities& entities, const Brep& brep, const Face& face) {
  const WrittenSurface surface = add_trimmable_surface(entities, brep, face);
  const bool has_outer_boundary = true;
  Parameters parameters(surface.pointer, has_outer_boundary, face.loops.size() - 1);
  for (const Loop& loop : face.loops) {
    parameters.add(add_boundary(entities, boundary_of(brep, face, loop, surface), surface.pointer));
  }
  return {{.type = 144}, parameters};
}

Entity face_group_entity(Entities& entities, Styles& styles, const Brep& brep, const Body& body,
                         const Attributes& outer) {
  std::vector<Pointer> members;
  for (const Shell& shell : body.shells) {
    for (const Id<Face> id : shell.faces) {
      const Face& face = brep.faces[id];
      members.push_back(styles.add(trimmed_surface_entity(entities, brep, face), inheriting(face.attributes, outer),
                                   Dependence::logical));
    }
  }
  return {{.type = 402, .form = 7, .hierarchy = Hierarchy::own}, Parameters(members.size(), members)};
}

}  // namespace tenon::iges::out
