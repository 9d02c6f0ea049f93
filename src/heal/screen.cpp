#include "heal/screen.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"
#include "geom/flaw.hpp"
#include "geom/largest_stretch.hpp"
#include "geom/transform.hpp"
#include "model/each_attributes.hpp"

namespace tenon::heal {
namespace {

constexpr std::string_view kBadIndex = "an index that is out of range";
constexpr std::size_t kThingsInATask = 256;

void report_flaw(std::string_view what, std::string_view flaw, const Source& source, Report& report) {
  fail(report, "geometry-unusable", source, fmt::format("left out {} with {}", what, flaw));
}

/// Erases the things for which screen_one(thing) gives a flaw.
template <class Thing, class Screen>
void leave_out_flawed(std::vector<Thing>& things, std::string_view what, const Screen& screen_one, Report& report) {
  std::vector<Flaw> flaws(things.size());
  parallel_blocks(things.size(), kThingsInATask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) flaws[i] = screen_one(things[i]);
  });
  std::size_t kept = 0;
  for (std::size_t i = 0; i < things.size(); ++i) {
    if (const Flaw& flaw = flaws[i]) {
      report_flaw(what, *flaw, things[i].attributes.source, report);
    } else if (kept++ != i) {
      things[kept - 1] = std::move(things[i]);
    }
  }
  things.erase(things.begin() + static_cast<std::ptrdiff_t>(kept), things.end());
}

Flaw screen_face(DraftFace& face, std::size_t groups) {
  if (face.group >= 0 && static_cast<std::size_t>(face.group) >= groups) return kBadIndex;
  for (TrimLoop& loop : face.loops) {
    for (Trim& trim : loop) {
      if (const Flaw flaw = flaw_of(trim.arc)) return flaw;
      if (trim.sketch && flaw_of(*trim.sketch)) trim.sketch.reset();
    }
  }
  for (std::optional<Vec3>* witness : {&face.inside, &face.outside}) {
    if (*witness && !is_bounded(**witness)) witness->reset();
  }
  return flaw_of(face.surface);
}

Flaw screen_wire(const Wire& wire) {
  for (const Arc& arc : wire.arcs) {
    if (const Flaw flaw = flaw_of(arc)) return flaw;
  }
  return {};
}

Flaw screen_point(const Point& point) { return is_bounded(point.position) ? Flaw{} : kUnbounded; }

/// The facets layer leaves out just those polygons that have a corner which is missing or not finite.
void screen_facets(FacetSet& set) {
  for (Vec3& point : set.points) {
    if (!is_bounded(point)) point.x = kInfinity;
  }
}

bool all_bounded(std::span<const Vec3> points) {
  return std::ranges::all_of(points, [](const Vec3& point) { return is_bounded(point); });
}

Flaw mesh_flaw(const TriangleMesh& mesh) {
  const auto is_drawable = [](const TriangleMesh::Polyline& line) { return all_bounded(line.corners); };
  if (!all_bounded(mesh.points) || !all_bounded(mesh.normals) || !std::ranges::all_of(mesh.polylines, is_drawable)) {
    return kUnbounded;
  }
  const auto corners_fit = [](const std::vector<TriangleMesh::Triangle>& triangles, std::size_t count) {
    return std::ranges::all_of(triangles, [&](const auto& corners) { return std::ranges::max(corners) < count; });
  };
  const auto runs_fit = [](const auto& runs, std::size_t count) {
    return std::ranges::all_of(runs, [&](const auto& run) { return std::size_t{run.first} + run.count <= count; });
  };
  const bool fits = corners_fit(mesh.triangles, mesh.points.size()) &&
                    corners_fit(mesh.corner_normals, mesh.normals.size()) &&
                    (mesh.corner_normals.empty() || mesh.corner_normals.size() == mesh.triangles.size()) &&
                    runs_fit(mesh.patches, mesh.triangles.size()) && runs_fit(mesh.bodies, mesh.patches.size());
  return fits ? Flaw{} : kBadIndex;
}

bool is_usable(const Color& color) {
  return is_bounded({color.red, color.green, color.blue}) && is_bounded(color.opacity);
}

void screen_colors(Part& part, Report& report) {
  std::size_t count = 0;
  for_each_attributes(part, [&](Attributes& attributes) {
    if (!attributes.color || is_usable(*attributes.color)) return;
    attributes.color.reset();
    ++count;
  });
  if (auto* draft = std::get_if<Draft>(&part.shape)) {
    for (FacetSet& set : draft->facets) {
      if (!std::ranges::all_of(set.colors, is_usable)) count += std::exchange(set.colors, {}).size();
    }
  }
  if (count > 0)
    warn(report, "color-unusable", {}, fmt::format("left out {} colours for numbers that are not finite", count));
}

void screen_shape(Part& part, Report& report) {
  screen_colors(part, report);
  if (auto* draft = std::get_if<Draft>(&part.shape)) screen(*draft, report);
  const auto* mesh = std::get_if<TriangleMesh>(&part.shape);
  if (const Flaw flaw = mesh != nullptr ? mesh_flaw(*mesh) : Flaw{}) {
    report_flaw("a mesh", *flaw, {}, report);
    part.shape = {};
  }
}

/// The most by which the placements within something enlarge and shrink a length.
struct Scales {
  double up = 1, down = 1;

  /// Takes in what is placed here, unless that has a flaw.
  Flaw add(const Scales& placed, const Transform& map) {
    if (const Flaw flaw = flaw_of(map)) return flaw;
    const Scales total{placed.up * largest_stretch(map), placed.down * largest_stretch(inverse(map))};
    if (std::max(total.up, total.down) > kLargestScale) return "a scale that is too large or too small to compute with";
    *this = {std::max(up, total.up), std::max(down, total.down)};
    return {};
  }
};

/// `parts` holds the scales of the earlier parts, and `result` gets those of the tree.
Flaw tree_flaw(const CsgTree& tree, std::span<const Scales> parts, Scales& result) {
  std::vector<Scales> nodes;
  for (const CsgNode& node : tree.nodes) {
    Scales own;
    const auto place = [&](std::span<const Scales> earlier, std::size_t index) {
      return index < earlier.size() ? own.add(earlier[index], node.placement) : kBadIndex;
    };
    Flaw flaw;
    if (const auto* part = std::get_if<Id<Part>>(&node.solid)) {
      flaw = place(parts, part->index);
    } else if (const auto* boolean = std::get_if<csg::Boolean>(&node.solid)) {
      flaw = place(nodes, boolean->left);
      if (!flaw) flaw = place(nodes, boolean->right);
    } else if (const auto* component = std::get_if<csg::Component>(&node.solid)) {
      flaw = is_bounded(component->point) ? place(nodes, component->operand) : kUnbounded;
    } else {
      flaw = own.add({}, node.placement);
    }
    if (flaw) return flaw;
    nodes.push_back(own);
  }
  if (nodes.empty()) return kBadIndex;
  result = nodes.back();
  return {};
}

/// Returns the part's scales. `earlier` holds those of all the parts before it.
Scales screen_placements(Part& part, std::span<const Scales> earlier, Report& report) {
  Scales own;
  const auto* tree = std::get_if<CsgTree>(&part.shape);
  if (const Flaw flaw = tree != nullptr ? tree_flaw(*tree, earlier, own) : Flaw{}) {
    report_flaw("a Boolean tree", *flaw, {}, report);
    part.shape = {};
  }
  std::erase_if(part.instances, [&](const Instance& instance) {
    const std::size_t index = instance.part.index;
    const Flaw flaw = index < earlier.size() ? own.add(earlier[index], instance.placement) : kBadIndex;
    if (flaw) report_flaw("an instance", *flaw, instance.attributes.source, report);
    return flaw.has_value();
  });
  return own;
}

template <class Visit>
void for_each_used_part(Part& part, const Visit& visit) {
  for (Instance& instance : part.instances) visit(instance.part);
  auto* tree = std::get_if<CsgTree>(&part.shape);
  if (tree == nullptr) return;
  for (CsgNode& node : tree->nodes) {
    if (auto* operand = std::get_if<Id<Part>>(&node.solid)) visit(*operand);
  }
}

void drop_unused_parts(Model& model) {
  Table<Part, bool> used(model.parts.size());
  used[model.root()] = true;
  for (std::size_t i = model.parts.size(); i-- > 0;) {
    if (used[Id<Part>(i)]) for_each_used_part(model.parts[Id<Part>(i)], [&](Id<Part> id) { used[id] = true; });
  }
  Table<Part> parts = std::exchange(model.parts, {});
  Table<Part, Id<Part>> new_ids(parts.size());
  for (const Id<Part> id : parts.ids()) {
    if (!used[id]) continue;
    for_each_used_part(parts[id], [&](Id<Part>& other) { other = new_ids[other]; });
    new_ids[id] = model.parts.add(std::move(parts[id]));
  }
}

}  // namespace

void screen(Draft& draft, Report& report) {
  const auto with_groups = [&](DraftFace& face) { return screen_face(face, draft.groups.size()); };
  leave_out_flawed(draft.faces, "a face", with_groups, report);
  leave_out_flawed(draft.wires, "a wire", screen_wire, report);
  leave_out_flawed(draft.points, "a point", screen_point, report);
  for (FacetSet& set : draft.facets) screen_facets(set);
}

void screen(Model& model, Report& report) {
  std::vector<Report> reports(model.parts.size());
  parallel_for(reports.size(), [&](std::size_t i) { screen_shape(model.parts[Id<Part>(i)], reports[i]); });
  std::vector<Scales> scales;
  bool lost = false;
  for (const Id<Part> id : model.parts.ids()) {
    Part& part = model.parts[id];
    Report& own = reports[id.index];
    scales.push_back(screen_placements(part, scales, own));
    lost |= !own.empty();
    for (Diagnostic& note : own) {
      if (note.entity.empty()) note.entity = part.attributes.source.label();
    }
    append(report, std::move(own));
  }
  if (lost) drop_unused_parts(model);
}

}  // namespace tenon::heal
