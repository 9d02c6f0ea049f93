#include "iges/write/half_spaces.hpp"

#include <algorithm>

#include "base/overloaded.hpp"
#include "geom/endless.hpp"
#include "geom/transform.hpp"
#include "model/bounds.hpp"
#include "model/primitive.hpp"

namespace tenon::iges::out {
namespace {

Box image_of(const Box& box, const Transform& map) {
  return box.empty() || is_endless(box) ? box : transformed(box, map);
}

/// Either box holds what the two have in common.
const Box& smaller(const Box& a, const Box& b) { return a.diagonal() <= b.diagonal() ? a : b; }

bool is_half_space(const CsgNode& node) {
  const auto* primitive = std::get_if<csg::Primitive>(&node.solid);
  return primitive != nullptr && std::holds_alternative<csg::HalfSpace>(*primitive);
}

/// Of each placed node. Half spaces have no share in a finite one, so it stays valid when they are cut.
std::vector<Box> extents_of(const CsgTree& tree, const Table<Part, Box>& parts) {
  std::vector<Box> extents;
  const Overloaded extent_of{
      [](const csg::Primitive& primitive) { return fault_of(primitive) ? Box{} : hull_box(primitive); },
      [&](Id<Part> part) { return parts[part]; }, [&](const csg::Component& lump) { return extents[lump.operand]; },
      [&](const csg::Boolean& boolean) {
        Box left = extents[boolean.left];
        if (boolean.operation == csg::Operation::unite) left.add(extents[boolean.right]);
        return boolean.operation == csg::Operation::intersect ? smaller(left, extents[boolean.right]) : left;
      }};
  for (const CsgNode& node : tree.nodes) extents.push_back(image_of(std::visit(extent_of, node.solid), node.placement));
  return extents;
}

Table<Part, Box> extents_of(const Model& model) {
  Table<Part, Box> extents(model.parts.size());
  for (const Id<Part> id : model.parts.ids()) {
    const Part& part = model.parts[id];
    if (const auto* tree = std::get_if<CsgTree>(&part.shape)) extents[id] = extents_of(*tree, extents).back();
    if (const Brep* brep = part.brep()) extents[id] = hull_box(*brep);
    for (const Instance& instance : part.instances)
      extents[id].add(image_of(extents[instance.part], instance.placement));
  }
  return extents;
}

/// `needed` is the region in which the node must stay as it is, in its own coordinates.
void cut(CsgNode& node, const Box& needed, Report& report) {
  node.solid = csg::Ball{};
  if (is_endless(needed)) {
    fail(report, "iges-shape-dropped", node.attributes.source,
         "IGES has no half space, and no finite solid limits this one, so it was left out");
  } else if (!needed.empty()) {
    const double margin = needed.diagonal() / 8;
    Box block = needed.padded(margin);
    block.min.z = std::min(block.min.z, -margin);
    block.max.z = 0;
    node.solid = csg::Wedge{block.max - block.min, block.max.x - block.min.x};
    node.placement = node.placement * translation(block.min);
    inform(report, "iges-half-space-bounded", node.attributes.source,
           "IGES has no half space, so a block with the same effect was written");
  }
}

/// Hands the needed region from the result down to the operands, and cuts the half spaces among them.
void cut(CsgTree& tree, const Box& region, const Table<Part, Box>& part_extents, Table<Part, Box>& needed_of_parts,
         Report& report) {
  const std::vector<Box> extents = extents_of(tree, part_extents);
  std::vector<Box> needed(extents.size());
  needed.back() = region;
  for (std::size_t i = needed.size(); i-- > 0;) {
    CsgNode& node = tree.nodes[i];
    const Box own = image_of(smaller(needed[i], extents[i]), inverse(node.placement));
    if (const auto* boolean = std::get_if<csg::Boolean>(&node.solid)) {
      needed[boolean->left].add(own);
      needed[boolean->right].add(own);
    } else if (const auto* component = std::get_if<csg::Component>(&node.solid)) {
      needed[component->operand] = kAllSpace;  // lumps may be joined anywhere
    } else if (const auto* part = std::get_if<Id<Part>>(&node.solid)) {
      needed_of_parts[*part].add(own);
    } else if (is_half_space(node)) {
      cut(node, own, report);
    }
  }
}

}  // namespace

void bound_half_spaces(Model& model, Report& report) {
  const Table<Part, Box> extents = extents_of(model);
  Table<Part, Box> needed(model.parts.size());
  needed[model.root()] = kAllSpace;
  for (std::size_t index = model.parts.size(); index-- > 0;) {
    const Id<Part> id(index);
    Part& part = model.parts[id];
    if (auto* tree = std::get_if<CsgTree>(&part.shape)) cut(*tree, needed[id], extents, needed, report);
    for (const Instance& instance : part.instances) {
      needed[instance.part].add(image_of(needed[id], inverse(instance.placement)));
    }
  }
}

bool has_half_spaces(const Part& part) {
  const auto* tree = std::get_if<CsgTree>(&part.shape);
  return tree != nullptr && std::ranges::any_of(tree->nodes, is_half_space);
}

}  // namespace tenon::iges::out
