#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "tenon/space.hpp"

namespace tenon::comparison {

inline double squared_distance(const Box& box, const Vec3& p) {
  const auto beyond = [](double low, double high, double at) { return std::max({low - at, at - high, 0.0}); };
  return squared_length(
      {beyond(box.min.x, box.max.x, p.x), beyond(box.min.y, box.max.y, p.y), beyond(box.min.z, box.max.z, p.z)});
}

/// Finds the boxes near a point, the nearer ones first, within a reach that shrinks as the search goes on.
class NearTree {
 public:
  NearTree() = default;
  /// A box that is empty or not finite is never found.
  explicit NearTree(std::span<const Box> boxes);

  Box box() const { return nodes_.empty() ? Box{} : nodes_[0].box; }

  /// Calls visit(position) for the boxes within `reach`, which `visit` may lower. A negative reach ends the search.
  template <class Visit>
  void search(const Vec3& point, const double& reach, const Visit& visit) const {
    if (nodes_.empty()) return;
    struct Waiting {
      double square;
      std::uint32_t node;
    };
    const auto waiting = [&](std::uint32_t node) { return Waiting{squared_distance(nodes_[node].box, point), node}; };
    std::array<Waiting, 64> stack;
    stack[0] = waiting(0);
    for (std::size_t size = 1; size > 0 && reach >= 0;) {
      const Waiting next = stack[--size];
      if (!(next.square <= reach * reach)) continue;
      const Node& node = nodes_[next.node];
      if (node.second == 0) {
        visit(node.position);
        continue;
      }
      const Waiting first = waiting(next.node + 1), second = waiting(node.second);
      stack[size++] = first.square <= second.square ? second : first;
      stack[size++] = first.square <= second.square ? first : second;
    }
  }

 private:
  /// The first child follows its parent. A leaf has no second child, and holds one box.
  struct Node {
    Box box;
    std::uint32_t second = 0, position = 0;
  };
  struct Item {
    Vec3 center;
    std::uint32_t position;
  };
  void build(std::span<const Box> boxes, std::span<Item> items, std::size_t node);

  std::vector<Node> nodes_;
};

}  // namespace tenon::comparison
