#include "heal/steps.hpp"

#include <algorithm>
#include <map>

#include "base/parallel.hpp"
#include "heal/edits.hpp"
#include "heal/finish.hpp"
#include "heal/heal.hpp"
#include "heal/smooth_edges.hpp"
#include "model/bounds.hpp"

namespace tenon::heal {
namespace {

using Kind = RepairStep::Kind;

DraftFace draft_face(const Brep& brep, const Face& face, int group) {
  DraftFace draft{.surface = face.surface,
                  .outline = Outline::directed,
                  .reversed = face.reversed,
                  .group = group,
                  .attributes = face.attributes};
  for (const Loop& loop : face.loops) {
    TrimLoop& trims = draft.loops.emplace_back();
    for (const Coedge& use : loop) {
      const Edge& edge = brep.edges[use.edge];
      if (edge.is_pole()) continue;
      trims.push_back({{brep.curves[edge.curve], edge.range}, use.reversed, {}, use.edge.index + 1U, edge.source});
      if (frame_of(face.surface) == nullptr) trims.back().sketch = Arc{brep.curves[use.pcurve], edge.range};
    }
  }
  return draft;
}

/// The sheets that came from one group of the file are one group again, so that its attributes outlive sewing.
Draft taken_apart(Brep brep) {
  Draft draft{.wires = std::move(brep.wires), .points = std::move(brep.points)};
  std::map<std::pair<std::string, std::string>, int> sheet_groups;
  for (const Body& body : brep.bodies) {
    const int fresh = static_cast<int>(draft.groups.size());
    const std::pair origin(body.attributes.source.label(), body.attributes.name);
    const int group = body.solid ? fresh : sheet_groups.try_emplace(origin, fresh).first->second;
    if (group == fresh) draft.groups.push_back({body.solid, body.attributes});
    for (const Id<Face> face : faces_of(body)) draft.faces.push_back(draft_face(brep, brep.faces[face], group));
  }
  return draft;
}

/// The gaps that the Brep bridges already are taken for granted, and what was said of them is not said again.
void heal_again(Brep& brep, std::span<const RepairStep> pass, Healing options, Report& report) {
  double widest = 0;
  for (const Vertex& vertex : brep.vertices) widest = std::max(widest, 2 * vertex.tolerance);
  options.user_precision = std::max(widest, options.precision == Healing::Precision::user ? options.user_precision : 0);
  options.precision = Healing::Precision::user;
  options.max_repair_forced = false;
  options.sequence = {{pass.begin(), pass.end()}};
  Report own;
  brep = heal(taken_apart(std::move(brep)), options, own);
  std::erase_if(
      own, [](const Diagnostic& note) { return note.code == "trim-gap-closed" || note.code == "edge-off-surface"; });
  append(report, std::move(own));
}

void edit(Brep& brep, const RepairStep& step, const Healing& options, Report& report) {
  if (step.kind == Kind::drop_small_solids) {
    const double largest_repair = options.max_repair.value_or(1e-3 * hull_box(brep).diagonal());
    drop_small_solids(brep, step.limit.value_or(std::pow(largest_repair, 3)), report);
  }
  if (step.kind == Kind::split_closed_edges) split_closed_edges(brep, report);
  if (step.kind == Kind::split_continuity) split_at_discontinuities(brep, report);
  if (step.kind == Kind::surface_to_bspline) convert_to_splines(brep, report);
  if (step.kind == Kind::direct_faces) direct_faces(brep, report);
  renew_vertices_and_tolerances(brep);
  mark_smooth_edges(brep, options.smooth_angle);
}

}  // namespace

std::span<const RepairStep> first_pass(std::span<const RepairStep> steps) {
  if (steps.empty() || steps[0].kind > Kind::drop_duplicate_faces) return {};
  std::size_t count = 1;
  for (; count < steps.size() && steps[0].kind != Kind::fix_shape; ++count) {
    const RepairStep &last = steps[count - 1], &next = steps[count];
    if (next.kind <= last.kind || next.kind > Kind::drop_duplicate_faces) break;
    if (next.limit != last.limit && last.kind != Kind::recognize_splines) break;
  }
  return steps.first(count);
}

void apply_steps(Model& model, std::span<const RepairStep> steps, const Healing& options, Report& report) {
  if (steps.empty()) return;
  std::vector<Report> reports(model.parts.size());
  parallel_for(model.parts.size(), [&](std::size_t i) {
    Part& part = model.parts[Id<Part>(i)];
    auto* brep = std::get_if<Brep>(&part.shape);
    for (std::span<const RepairStep> rest = steps; brep != nullptr && !rest.empty();) {
      const std::span<const RepairStep> pass = first_pass(rest);
      pass.empty() ? edit(*brep, rest[0], options, reports[i]) : heal_again(*brep, pass, options, reports[i]);
      rest = rest.subspan(std::max<std::size_t>(pass.size(), 1));
    }
    for (Diagnostic& note : reports[i]) {
      if (note.entity.empty()) note.entity = part.attributes.source.label();
    }
  });
  for (Report& own : reports) append(report, std::move(own));
}

}  // namespace tenon::heal
