#include "heal/primitives.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "heal/heal.hpp"
#include "model/primitive.hpp"

namespace tenon::heal {
namespace {

bool is_sweep(const csg::Primitive& primitive) {
  return std::holds_alternative<csg::Revolution>(primitive) || std::holds_alternative<csg::Extrusion>(primitive);
}

/// The solid of a tree that is one primitive, or one part that is no more than that.
std::optional<Brep> boundary_of(const Model& model, const CsgTree& top) {
  Transform placement;
  Attributes attributes;
  for (const CsgTree* tree = &top; tree != nullptr && !tree->nodes.empty();) {
    const CsgNode& node = tree->nodes.back();
    placement = placement * node.placement;
    if (node.attributes.color) attributes.color = node.attributes.color;
    if (const auto* primitive = std::get_if<csg::Primitive>(&node.solid)) {
      Brep brep = solid_of(*primitive, placement);
      if (brep.faces.empty()) break;
      attributes.source = node.attributes.source;
      for (Body& body : brep.bodies) body.attributes = attributes;
      for (Face& face : brep.faces) face.attributes.source = attributes.source;
      return brep;
    }
    const auto* id = std::get_if<Id<Part>>(&node.solid);
    if (id == nullptr || !model.parts[*id].instances.empty()) break;
    if (const std::optional<Color>& color = model.parts[*id].attributes.color) attributes.color = color;
    tree = std::get_if<CsgTree>(&model.parts[*id].shape);
  }
  return std::nullopt;
}

Source source_of(const CsgNode& node, const Source& part) {
  return node.attributes.source.prefix != 0 ? node.attributes.source : part;
}

std::string title_of(const CsgNode& primitive) {
  const std::string& name = primitive.attributes.name;
  return fmt::format("the {}{}", kind_of(std::get<csg::Primitive>(primitive.solid)),
                     name.empty() ? "" : " \"" + name + '"');
}

void add_sweeps(CsgTree& tree, const Source& part, Report& report) {
  std::vector<int> sweeps;
  const auto leave_out = [&](const CsgNode& node, std::string_view why) {
    fail(report, "csg-primitive-faulty", source_of(node, part),
         fmt::format("{} is taken for empty: {}", title_of(node), why));
  };
  for (int i = 0; i < std::ssize(tree.nodes); ++i) {
    const auto* primitive = std::get_if<csg::Primitive>(&tree.nodes[i].solid);
    if (primitive == nullptr) continue;
    if (const std::optional<std::string> fault = fault_of(*primitive)) {
      leave_out(tree.nodes[i], *fault);
    } else if (const auto* corners = std::get_if<csg::Hexahedron>(primitive)) {
      if (const double warp = warp_of(*corners); warp > 0) {
        warn(report, "csg-primitive-warped", source_of(tree.nodes[i], part),
             fmt::format("{} is {:.3g} mm from being convex with flat faces; took what lies behind their planes",
                         title_of(tree.nodes[i]), warp),
             warp);
      }
    } else if (is_sweep(*primitive)) {
      sweeps.push_back(i);
      tree.sweeps[i];
    }
  }
  parallel_for(sweeps.size(), [&](std::size_t i) {
    const CsgNode& node = tree.nodes[sweeps[i]];
    Brep& brep = tree.sweeps.at(sweeps[i]) = solid_of(std::get<csg::Primitive>(node.solid));
    for (Face& face : brep.faces) face.attributes.source = node.attributes.source;
  });
  for (const auto& [node, brep] : tree.sweeps) {
    if (brep.faces.empty())
      leave_out(tree.nodes[node], "its faces do not close; its profile crosses itself, or it is too thin");
  }
}

}  // namespace

Brep solid_of(const csg::Primitive& primitive, const Transform& placement) {
  const Draft draft = draft_of(primitive, placement);
  if (draft.faces.empty()) return {};
  const Box own = hull_box(primitive);
  const Vec3 size = own.max - own.min;
  const double thickness =
      std::min({size.x * length(placement.x), size.y * length(placement.y), size.z * length(placement.z)});
  // The narrowest repair that closes it keeps thin walls, and still bridges the gaps of a sender's profile.
  for (const double share : {1e-9, 1e-7, 1e-5, 2e-3}) {
    Report notes;
    Brep brep = heal(draft, {Healing::Level::safe, share * hull_box(primitive, placement).diagonal()}, notes);
    const bool whole = std::ranges::count(notes, Severity::error, &Diagnostic::severity) == 0;
    if (max_tolerance(brep) > thickness / 16) break;  // so thin that healing took its sides for lines
    if (whole && !brep.bodies.empty() && std::ranges::all_of(brep.bodies, &Body::solid)) return brep;
  }
  return {};
}

void add_primitive_faces(Model& model, Report& report) {
  const Table<Part, std::uint64_t> placements = placement_counts(model);
  std::vector<Report> reports(model.parts.size());
  parallel_for(model.parts.size(), [&](std::size_t i) {
    Part& part = model.parts[Id<Part>(i)];
    auto* tree = std::get_if<CsgTree>(&part.shape);
    if (tree == nullptr) return;
    add_sweeps(*tree, part.attributes.source, reports[i]);
    if (placements[Id<Part>(i)] > 0) tree->boundary = boundary_of(model, *tree);
  });
  for (Report& more : reports) append(report, std::move(more));
}

}  // namespace tenon::heal
