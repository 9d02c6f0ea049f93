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

}  // namespace tenon
