#include "geom/box_tree.hpp"

#include <algorithm>
#include "base/parallel.hpp"

namespace tenon {
namespace {

constexpr std::size_t kLeafSize = 6, kWorthATask = 1024;

/// Twice the centre; a box that is empty or endless has none.
double key_of(const Box& box, int axis) {
  const double sum = box.min[axis] + box.max[axis];
  return std::isnan(sum) ? 0 : sum;
}

}  // namespace

BoxTree::BoxTree(std::span<const Box> boxes) {
  items_.reserve(boxes.size());
  for (const Box& box : boxes) items_.push_back({box, static_cast<std::uint32_t>(items_.size())});
  std::size_t nodes = 1;
  for (std::size_t count = items_.size(); count > kLeafSize; count -= count / 2) nodes = 2 * nodes + 1;
  nodes_.resize(nodes);
  build(0, items_);
}

void BoxTree::build(std::size_t node, std::span<Item> items) {
  Box all, centers;
  for (const Item& item : items) {
    all.add(item.box);
    centers.add(item.box.min + item.box.max);
  }

  nodes_[node] = all;
  if (items.size() <= kLeafSize) return;
  const Vec3 spread = centers.max - centers.min;
  const int axis = spread.x >= std::max(spread.y, spread.z) ? 0 : spread.y >= spread.z ? 1 : 2;
  const std::size_t half = items.size() / 2;
  std::ranges::nth_element(items, items.begin() + static_cast<std::ptrdiff_t>(half), {},
                           [axis](const Item& item) { return key_of(item.box, axis); });
  const auto build_half = [&](std::size_t which) {
    build(2 * node + 1 + which, which == 0 ? items.first(half) : items.subspan(half));
  };
  if (items.size() > kWorthATask) return parallel_for(2, build_half);
  build_half(0);
  build_half(1);
}

void BoxTree::for_each_overlap(const Box& box, const std::function<void(std::size_t)>& visit) const {
  search(0, items_, box, visit);
}

void BoxTree::search(std::size_t node, std::span<const Item> items, const Box& box,
                     const std::function<void(std::size_t)>& visit) const {
  if (!nodes_[node].overlaps(box)) return;
  if (items.size() > kLeafSize) {
    search(2 * node + 1, items.first(items.size() / 2), box, visit);
    search(2 * node + 2, items.subspan(items.size() / 2), box, visit);
    return;
  }
  for (const Item& item : items) {
    if (item.box.overlaps(box)) visit(item.position);
  }
}

}  // namespace tenon
