#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "tenon/space.hpp"

namespace tenon {

/// Finds the boxes that overlap a given one, in logarithmic time. Quick to build, for questions asked a few times each.
class BoxTree {
 public:
  explicit BoxTree(std::span<const Box> boxes);

  /// Calls `visit` with the position of each.
  void for_each_overlap(const Box& box, const std::function<void(std::size_t)>& visit) const;

 private:
  struct Item {
    Box box;
    std::uint32_t position;
  };
  void build(std::size_t node, std::span<Item> items);
  void search(std::size_t node, std::span<const Item> items, const Box& box,
              const std::function<void(std::size_t)>& visit) const;

  std::vector<Item> items_;
  std::vector<Box> nodes_;  ///< Node i halves its items between nodes 2i + 1 and 2i + 2.
};

}  // namespace tenon
