#include "analyze/box_tree.hpp"

#include <algorithm>

namespace tenon::analyze {

BoxTree::BoxTree(std::span<const Box> boxes) {
  std::vector<Node> leaves;
  leaves.reserve(boxes.size());
  for (const Box& box : boxes) leaves.push_back({.box = box, .item = leaves.size()});
  nodes_.reserve(2 * leaves.size());
  if (!leaves.empty()) add(leaves);
}

void BoxTree::add(std::span<Node> leaves) {
  if (leaves.size() == 1) return nodes_.push_back(leaves[0]);
  Box box;
  for (const Node& leaf : leaves) box.add(leaf.box);
  nodes_.push_back({box, 2 * leaves.size() - 1});
  const Vec3 size = box.max - box.min;
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  const std::size_t half = leaves.size() / 2;
  std::ranges::nth_element(leaves, leaves.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [axis](const Node& leaf) { return leaf.box.min[axis] + leaf.box.max[axis]; });
  add(leaves.first(half));
  add(leaves.subspan(half));
}

}  // namespace tenon::analyze
