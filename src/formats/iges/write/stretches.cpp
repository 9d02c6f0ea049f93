#include "iges/write/stretches.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>

#include "geom/rounded_scale.hpp"
#include "iges/write/cards.hpp"
#include "model/stretch.hpp"

namespace tenon::iges::out {
namespace {

struct ByAxes {
  bool operator()(const Transform& a, const Transform& b) const {
    const auto axes = [](const Transform& m) {
      return std::array{m.x.x, m.x.y, m.x.z, m.y.x, m.y.y, m.y.z, m.z.x, m.z.y, m.z.z};
    };
    return axes(a) < axes(b);
  }
};

/// The copies of one part, by the stretch that is applied to each; the identity stands for the part as it is.
using Copies = std::map<Transform, Id<Part>, ByAxes>;

/// A placement in two: the stretch that must go into the geometry, and what is left for an entity to hold.
struct Shares {
  Transform stretch, rest;

  Shares(const Transform& placement, bool may_scale) : rest(placement) {
    const std::optional<double> scale = instance_scale(placement);
    if (scale && (may_scale || *scale == 1)) return;
    stretch = {placement.x, placement.y, placement.z, {}};
    rest = translation(placement.origin);
  }
};

using CopyOf = std::function<Id<Part>(Id<Part>, const Transform& stretch)>;

void require_room(std::size_t entities) {
  if (2 * entities > kMaxCards) throw Unwritable("its stretched instances need more copies than a file can number");
}

/// For each node of a tree, the place of its copy under each stretch.
using NodeCopies = std::vector<std::map<Transform, int, ByAxes>>;

NodeCopies needed_copies(const CsgTree& tree, const Transform& stretch) {
  NodeCopies copies(tree.nodes.size());
  copies.back().try_emplace(stretch);
  std::size_t count = 0;
  for (std::size_t i = copies.size(); i-- > 0;) {
    require_room(count += copies[i].size());
    for (const auto& [outer, unused] : copies[i]) {
      const Transform inner = Shares(outer * tree.nodes[i].placement, false).stretch;
      if (const auto* boolean = std::get_if<csg::Boolean>(&tree.nodes[i].solid)) {
        copies[boolean->left].try_emplace(inner);
        copies[boolean->right].try_emplace(inner);
      } else if (const auto* component = std::get_if<csg::Component>(&tree.nodes[i].solid)) {
        copies[component->operand].try_emplace(inner);
      }
    }
  }
  return copies;
}

/// The image of a tree, in which only primitives are placed other than rigidly.
CsgTree stretched(const CsgTree& tree, const Transform& stretch, const CopyOf& copy_of) {
  NodeCopies copies = needed_copies(tree, stretch);
  CsgTree image;
  for (std::size_t i = 0; i < copies.size(); ++i) {
    for (auto& [outer, place] : copies[i]) {
      place = static_cast<int>(image.nodes.size());
      CsgNode& node = image.nodes.emplace_back(tree.nodes[i]);
      node.placement = outer * node.placement;
      if (std::holds_alternative<csg::Primitive>(node.solid)) continue;
      const auto [inner, rest] = Shares(node.placement, false);
      node.placement = rest;
      if (auto* boolean = std::get_if<csg::Boolean>(&node.solid)) {
        *boolean = {boolean->operation, copies[boolean->left].at(inner), copies[boolean->right].at(inner)};
      } else if (auto* component = std::get_if<csg::Component>(&node.solid)) {
        *component = {copies[component->operand].at(inner), inner.point(component->point)};
      } else {
        node.solid = copy_of(std::get<Id<Part>>(node.solid), inner);
      }
    }
  }
  return image;
}

Table<Part, Copies> needed_copies(const Model& model, bool may_scale) {
  Table<Part, Copies> copies(model.parts.size());
  const auto need = [&](Id<Part> id, const Transform& stretch) { return copies[id][stretch]; };
  need(model.root(), {});
  std::size_t items = 0;
  for (std::size_t index = model.parts.size(); index-- > 0;) {
    const Part& part = model.parts[Id<Part>(index)];
    for (const auto& [outer, unused] : copies[Id<Part>(index)]) {
      if (const auto* tree = std::get_if<CsgTree>(&part.shape)) items += stretched(*tree, outer, need).nodes.size();
      require_room(items += part.instances.size() + (part.brep() != nullptr ? part.brep()->faces.size() : 0));
      for (const Instance& instance : part.instances) {
        need(instance.part, Shares(outer * instance.placement, may_scale).stretch);
      }
    }
  }
  return copies;
}

bool has_stretch(const Part& part, bool may_scale) {
  const auto stretches_part = [&](const Instance& instance) {
    return Shares(instance.placement, may_scale).stretch != Transform{};
  };
  const auto stretches_subtree = [](const CsgNode& node) {
    return !std::holds_alternative<csg::Primitive>(node.solid) && instance_scale(node.placement) != 1;
  };
  const auto* tree = std::get_if<CsgTree>(&part.shape);
  return std::ranges::any_of(part.instances, stretches_part) ||
         (tree != nullptr && std::ranges::any_of(tree->nodes, stretches_subtree));
}

/// The instances of an operand become solid instances, whatever the others are.
bool has_assembly_as_operand(const Model& model) {
  const auto is_assembly = [&](Id<Part> id) { return !model.parts[id].instances.empty(); };
  return std::ranges::any_of(model.parts, [&](const Part& part) {
    const auto* tree = std::get_if<CsgTree>(&part.shape);
    return tree != nullptr && std::ranges::any_of(operand_parts(*tree), is_assembly);
  });
}

void stretch_shape(Part& part, const Transform& map, Report& report) {
  auto* brep = std::get_if<Brep>(&part.shape);
  if (brep == nullptr || map == Transform{}) return;
  const std::size_t converted = stretch(*brep, map);
  warn(report, "iges-stretch-applied", part.attributes.source,
       fmt::format("IGES cannot scale, stretch or shear this instance, so a reshaped copy of its part was written{}",
                   converted == 0 ? "" : fmt::format(", with {} round faces as splines", converted)));
}

}  // namespace

std::optional<double> instance_scale(const Transform& placement) { return rounded_scale(placement); }

std::optional<Model> without_stretches(const Model& model, bool as_subfigures, Report& report) {
  const bool may_scale = as_subfigures && !has_assembly_as_operand(model);
  if (std::ranges::none_of(model.parts, [&](const Part& part) { return has_stretch(part, may_scale); })) return {};

  Table<Part, Copies> copies = needed_copies(model, may_scale);
  const auto copy_of = [&](Id<Part> id, const Transform& stretch) { return copies[id].at(stretch); };
  Model result{{}, model.layer_names, model.provenance};
  for (const Id<Part> id : model.parts.ids()) {
    for (auto& [outer, copy] : copies[id]) {
      Part part = model.parts[id];
      stretch_shape(part, outer, report);
      if (auto* tree = std::get_if<CsgTree>(&part.shape)) *tree = stretched(*tree, outer, copy_of);
      for (Instance& instance : part.instances) {
        const Shares shares(outer * instance.placement, may_scale);
        instance.part = copy_of(instance.part, shares.stretch);
        instance.placement = shares.rest;
      }
      copy = result.parts.add(std::move(part));
    }
  }
  return result;
}

}  // namespace tenon::iges::out
