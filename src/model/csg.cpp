#include "model/csg.hpp"

#include <algorithm>

namespace tenon {

std::vector<Id<Part>> operand_parts(const CsgTree& tree) {
  std::vector<Id<Part>> parts;
  for (const CsgNode& node : tree.nodes) {
    if (const auto* part = std::get_if<Id<Part>>(&node.solid)) parts.push_back(*part);
  }
  std::ranges::sort(parts);
  parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
  return parts;
}

std::vector<int> use_counts(const CsgTree& tree) {
  std::vector<int> counts(tree.nodes.size());
  for (const CsgNode& node : tree.nodes) {
    if (const auto* component = std::get_if<csg::Component>(&node.solid)) ++counts[component->operand];
    if (const auto* boolean = std::get_if<csg::Boolean>(&node.solid)) {
      ++counts[boolean->left];
      ++counts[boolean->right];
    }
  }
  return counts;
}

Box hull_box(csg::Operation operation, const Box& left, const Box& right) {
  if (operation == csg::Operation::intersect) return common_box(left, right);
  Box box = left;
  if (operation == csg::Operation::unite) box.add(right);
  return box;
}

}  // namespace tenon
