#include <algorithm>

#include <utility>

#include "iges/write/apart.hpp"
#include "iges/write/bodies.hpp"
#include "iges/write/curves.hpp"
#include "iges/write/pcurves.hpp"
#include "iges/write/surfaces.hpp"
#include "model/inheritance.hpp"

namespace tenon::iges::out {
namespace {

/// As a fraction of the range of a parameter.
constexpr double kOnBorder = 1e-9;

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
    // Receivers do not trust the start of a whole circle or ellipse, and drop its pcurve.
    for (const Interval range : halved_if(whole_conic(brep, edge) != nullptr, edge.range)) {
      if (!edge.is_pole()) boundary.curves.push_back({brep.curves[edge.curve], range});
      if (!surface.parameters) continue;
      // They also cut curves at corner knots, and pair up the pieces of the two by counting.
      const std::vector<double> corners = edge.is_pole() ? std::vector<double>() : corner_knots(boundary.curves.back());
      boundary.pcurves.push_back(transformed(written_pcurve(brep, face, use, range, corners), *surface.parameters));
    }
    if (use.reversed != face.reversed) {
      turn_round(std::span(boundary.curves).subspan(curves_before));
      turn_round(std::span(boundary.pcurves).subspan(pcurves_before));
    }
  }
  return boundary;
}

/// Whether the loop is only the seams and poles round the whole of `extent`. Receivers take such a loop, which
/// encloses nothing in space, for a fault, so it is left to them to make.
bool is_closed_surface(const Brep& brep, const Loop& loop, const UvBox& extent) {
  const auto runs_along_border = [&](const Coedge& use) {
    for (int axis = 0; axis < 2; ++axis) {
      const double start = extent[axis].fraction(brep.uv_at(use, 0)[axis]);
      const double end = extent[axis].fraction(brep.uv_at(use, 1)[axis]);
      if (std::max(start, end) < kOnBorder || std::min(start, end) > 1 - kOnBorder) return true;
    }
    return false;
  };
  return extent.u.width() > 0 && std::ranges::all_of(loop, [&](const Coedge& use) {
           return std::holds_alternative<Line>(brep.curves[use.pcurve]) && runs_along_border(use) &&
                  (brep.edges[use.edge].is_pole() || std::ranges::count(loop, use.edge, &Coedge::edge) == 2);
         });
}

/// 142.
Pointer add_boundary(Entities& entities, const Boundary& boundary, Pointer surface) {
  const Pointer pcurve = boundary.pcurves.empty() ? Pointer{} : add_chain(entities, boundary.pcurves, Use::parametric);
  const Pointer curve = boundary.curves.empty() ? Pointer{} : add_chain(entities, boundary.curves);
  const Preference preference = boundary.pcurves.empty() ? kSpaceCurve : kBothCurves;
  const int made_somehow = 0;
  return entities.add({.type = 142}, Parameters(made_somehow, surface, pcurve, curve, preference));
}

}  // namespace

Entity trimmed_surface_entity(Entities& entities, const Brep& brep, const Face& face) {
  const WrittenSurface surface = add_trimmable_surface(entities, brep, face);
  const bool trimmed_outside = !is_closed_surface(brep, face.loops[0], surface.extent);
  Parameters parameters(surface.pointer, trimmed_outside, face.loops.size() - 1);
  for (const Loop& loop : face.loops) {
    const bool wanted = trimmed_outside || &loop != &face.loops.front();
    parameters.add(wanted ? add_boundary(entities, boundary_of(brep, face, loop, surface), surface.pointer)
                          : Pointer{});
  }
  return {{.type = 144}, parameters};
}

Entity face_group_entity(Entities& entities, Styles& styles, const Brep& brep, const Body& body,
                         const Attributes& outer) {
  std::vector<Pointer> members;
  const std::vector<Id<Face>> faces = faces_of(body);
  const auto make = [&](std::size_t i, Entities& own, Styles& /*styles*/) {
    return trimmed_surface_entity(own, brep, brep.faces[faces[i]]);
  };
  make_all({faces.size(), make}, entities, styles, [&](std::size_t i, Entity face) {
    members.push_back(
        styles.add(std::move(face), inheriting(brep.faces[faces[i]].attributes, outer), Dependence::logical));
  });
  return {{.type = 402, .form = 7, .hierarchy = Hierarchy::own}, Parameters(members.size(), members)};
}

}  // namespace tenon::iges::out
