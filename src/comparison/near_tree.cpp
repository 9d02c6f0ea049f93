#include "comparison/near_tree.hpp"

#include "base/parallel.hpp"
#include "geom/vec.hpp"

namespace tenon::comparison {

NearTree::NearTree(std::span<const Box> boxes) {
  std::vector<Item> items;
  items.reserve(boxes.size());
  for (std::uint32_t i = 0; i < boxes.size(); ++i) {
    if (const Vec3 center = boxes[i].center(); is_finite(center)) items.push_back({center, i});
  }
  if (items.empty()) return;
  nodes_.resize(2 * items.size() - 1);
  build(boxes, items, 0);
}

void NearTree::build(std::span<const Box> boxes, std::span<Item> items, std::size_t node) {
  if (items.size() == 1) {
    nodes_[node] = {.box = boxes[items[0].position], .position = items[0].position};
    return;
  }
  constexpr std::size_t kLooks = 32, kWorthATask = 8192;
  Box seen;
  for (std::size_t i = 0; i < items.size(); i += 1 + items.size() / kLooks) seen.add(items[i].center);
  int axis = 0;
  for (const int other : {1, 2}) {
    if (seen.max[other] - seen.min[other] > seen.max[axis] - seen.min[axis]) axis = other;
  }
  const std::size_t half = items.size() / 2, second = node + 2 * half;
  std::nth_element(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(half), items.end(),
                   [axis](const Item& a, const Item& b) { return a.center[axis] < b.center[axis]; });
  const auto build_half = [&](std::size_t which) {
    build(boxes, which == 0 ? items.first(half) : items.subspan(half), which == 0 ? node + 1 : second);
  };
  if (items.size() > kWorthATask) {
    parallel_for(2, build_half);
  } else {
    build_half(0);
    build_half(1);
  }
  nodes_[node] = {.box = nodes_[node + 1].box, .second = static_cast<std::uint32_t>(second)};
  nodes_[node].box.add(nodes_[second].box);
}

}  // namespace tenon::comparison
