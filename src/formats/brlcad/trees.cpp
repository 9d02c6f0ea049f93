#include "brlcad/trees.hpp"

namespace tenon::brlcad {
namespace {

template <class Visit>
void for_each_use(Part& part, Visit visit) {
  for (Instance& instance : part.instances) visit(instance.part);
  if (auto* tree = std::get_if<CsgTree>(&part.shape)) {
    for (CsgNode& node : tree->nodes) {
      if (auto* id = std::get_if<Id<Part>>(&node.solid)) visit(*id);
    }
  }
}

}  // namespace

int add_node(CsgTree& tree, CsgNode node) {
  tree.nodes.push_back(std::move(node));
  return static_cast<int>(tree.nodes.size()) - 1;
}

int add_boolean(CsgTree& tree, csg::Operation operation, int left, int right) {
  return add_node(tree, {csg::Boolean{operation, left, right}});
}

int add_union(CsgTree& tree, std::vector<int> nodes) {
  while (nodes.size() > 1) {
    std::vector<int> pairs;
    for (std::size_t i = 0; i < nodes.size(); i += 2) {
      pairs.push_back(i + 1 < nodes.size() ? add_boolean(tree, csg::Operation::unite, nodes[i], nodes[i + 1])
                                           : nodes[i]);
    }
    nodes = std::move(pairs);
  }
  return nodes.front();
}

csg::Hexahedron sector_prism(Interval angles, double radius, Interval heights) {
  const auto toward = [&](double angle) { return Vec3{std::cos(angle), std::sin(angle), 0} * radius; };
  // A kite: even over half a turn, its outer sides stay 1.09 radii from the axis.
  const std::array kite{Vec3{}, 1.5 * toward(angles.min), 1.6 * toward(angles.middle()), 1.5 * toward(angles.max)};
  csg::Hexahedron prism;
  for (std::size_t i = 0; i < 8; ++i) prism.corners[i] = kite[i % 4] + Vec3{0, 0, i < 4 ? heights.min : heights.max};
  return prism;
}

void drop_unreached(Table<Part>& parts) {
  Table<Part, bool> reached(parts.size());
  reached[Id<Part>(parts.size() - 1)] = true;
  for (std::size_t i = parts.size(); i-- > 0;) {
    if (reached[Id<Part>(i)]) for_each_use(parts[Id<Part>(i)], [&](Id<Part> id) { reached[id] = true; });
  }
  Table<Part> kept;
  Table<Part, Id<Part>> moved(parts.size());
  for (const Id<Part> id : parts.ids()) {
    if (!reached[id]) continue;
    for_each_use(parts[id], [&](Id<Part>& use) { use = moved[use]; });
    moved[id] = kept.add(std::move(parts[id]));
  }
  parts = std::move(kept);
}

}  // namespace tenon::brlcad
