#include "heal/facets.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "facets/facets.hpp"
#include "heal/heal.hpp"
#include "heal/smooth_edges.hpp"
#include "model/brep_append.hpp"

namespace tenon::heal {
namespace {

Brep build_stated_faces(Draft draft, Report& report) {
  // Any gap is between curves that are known to meet.
  return heal(std::move(draft), {.level = Healing::Level::off, .max_repair = kInfinity, .smooth_angle = 0}, report);
}

bool is_polyline(const Wire& wire) {
  return std::ranges::all_of(wire.arcs, [](const Arc& arc) { return std::holds_alternative<Line>(arc.curve); });
}

void add_polylines(const Draft& draft, TriangleMesh& mesh) {
  for (const Wire& wire : draft.wires) {
    if (wire.arcs.empty()) continue;
    std::vector<Vec3> corners{wire.arcs[0].start()};
    for (const Arc& arc : wire.arcs) corners.push_back(arc.end());
    mesh.polylines.push_back({std::move(corners), wire.attributes});
  }
  for (const Point& point : draft.points) mesh.polylines.push_back({{point.position}, point.attributes});
}

}  // namespace

void add_facets(std::vector<FacetSet> sets, Healing options, Brep& brep, Report& report) {
  if (sets.empty()) return;
  options.max_facet_faces = std::numeric_limits<std::uint64_t>::max();
  append(brep, std::get<Brep>(facets::solidify(std::move(sets), options, build_stated_faces, report)));
}

void heal_part(Part& part, const Healing& options, Report& report) {
  Draft draft = std::get<Draft>(std::move(part.shape));
  if (draft.facets.empty() || !draft.faces.empty() || !std::ranges::all_of(draft.wires, is_polyline)) {
    part.shape = heal_screened(std::move(draft), options, report);
    return;
  }
  auto shape = facets::solidify(std::move(draft.facets), options, build_stated_faces, report);
  if (auto* mesh = std::get_if<TriangleMesh>(&shape)) {
    add_polylines(draft, *mesh);
    part.shape = std::move(*mesh);
    return;
  }
  Brep& brep = std::get<Brep>(shape);
  mark_smooth_edges(brep, options.smooth_angle);
  brep.wires = std::move(draft.wires);
  brep.points = std::move(draft.points);
  part.shape = std::move(brep);
}

}  // namespace tenon::heal
