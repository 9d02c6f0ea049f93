#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "tenon/space.hpp"

namespace tenon::analyze {

/// Finds the boxes that overlap a box, by a hierarchy of median splits.
class BoxTree {
 public:
  explicit BoxTree(std::span<const Box> boxes = {});

  /// Calls visit(index) for each, in an order that depends only on the boxes.
  template <class Visit>
  void overlapping(const Box& box, const Visit& visit) const {
    for (std::size_t i = 0; i < nodes_.size();) {
      const Node& node = nodes_[i];
      const bool hit = node.box.overlaps(box);
      if (hit && node.size == 1) visit(node.item);
      i += hit ? 1 : node.size;
    }
  }

 private:
  /// Each node is followed by its subtree.
  struct Node {
    Box box;
    std::size_t size = 1;  ///< Of the subtree, with the node itself.
    std::size_t item = 0;  ///< Of a leaf.
  };

  void add(std::span<Node> leaves);

  std::vector<Node> nodes_;
};

}  // namespace tenon::analyze
