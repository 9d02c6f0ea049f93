#include "trace/bvh.hpp"

#include <array>
#include <limits>
#include <tuple>

namespace tenon::trace {
namespace {

/// In a space where everything lies within the unit ball, this is more than the slab test's rounding.
constexpr double kPadding = 1e-6;
constexpr int kBins = 16;

struct Item {
  Box box;
  std::int32_t index;
};

struct Group {
  std::span<Item> items;
  Box box;
};

Group group_of(std::span<Item> items) {
  Group group{items};
  for (const Item& item : items) group.box.add(item.box);
  return group;
}

/// Reorders two or more items into two runs, by the binned surface area heuristic (Wald 2007), and returns the length
/// of the first.
std::size_t partition(std::span<Item> items) {
  Box centers;
  for (const Item& item : items) centers.add(item.box.center());
  const auto bin_of = [&](const Item& item, int axis) {
    const double fraction = Interval{centers.min[axis], centers.max[axis]}.fraction(item.box.center()[axis]);
    return std::min(kBins - 1, static_cast<int>(fraction * kBins));
  };

  double best_cost = kInfinity;
  int best_axis = 0, best_bin = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (!(centers.min[axis] < centers.max[axis])) continue;
    std::array<Box, kBins> boxes;
    std::array<std::size_t, kBins> counts{};
    for (const Item& item : items) {
      const int bin = bin_of(item, axis);
      boxes[bin].add(item.box);
      ++counts[bin];
    }
    std::array<Box, kBins> from = boxes;
    for (int bin = kBins - 2; bin > 0; --bin) from[bin].add(from[bin + 1]);
    Box before;
    std::size_t count = 0;
    for (int bin = 1; bin < kBins; ++bin) {
      before.add(boxes[bin - 1]);
      count += counts[bin - 1];
      const double cost = half_area(before) * count + half_area(from[bin]) * (items.size() - count);
      if (cost < best_cost) std::tie(best_cost, best_axis, best_bin) = std::tuple(cost, axis, bin);
    }
  }
  if (best_bin == 0) return items.size() / 2;  // the centres coincide
  const auto second =
      std::ranges::partition(items, [&](const Item& item) { return bin_of(item, best_axis) < best_bin; });
  return items.size() - second.size();
}

/// Splits the group with the largest box, again and again, until a node is full. A group that fits in one node is not
/// split unless all its items fit in this one, since two half-empty nodes cost more than a full one.
std::vector<Group> children_of(const Group& parent) {
  std::vector<Group> groups{parent};
  while (true) {
    const std::size_t free = BvhNode::kWidth - groups.size();
    const auto priority = [&](const Group& group) {
      const std::size_t count = group.items.size(), needed = count > BvhNode::kWidth ? 1 : count - 1;
      return count > 1 && needed <= free ? half_area(group.box) : -1;
    };
    Group& largest = *std::ranges::max_element(groups, {}, priority);
    if (priority(largest) < 0) return groups;
    const std::span<Item> items = largest.items;
    if (items.size() > BvhNode::kWidth) {
      const std::size_t count = partition(items);
      largest = group_of(items.first(count));
      groups.push_back(group_of(items.subspan(count)));
    } else {
      largest = group_of(items.first(1));
      for (std::size_t i = 1; i < items.size(); ++i) groups.push_back(group_of(items.subspan(i, 1)));
    }
  }
}

void set_bounds(BvhNode& node, std::size_t slot, const Box& box) {
  for (int axis = 0; axis < 3; ++axis) {
    node.bounds[2 * axis][slot] = static_cast<float>(box.min[axis]);
    node.bounds[2 * axis + 1][slot] = static_cast<float>(box.max[axis]);
  }
}

}  // namespace

void Candidates::bring_nearest_to(std::size_t i) {
  const std::size_t nearest = std::min_element(entries_.data() + i, entries_.data() + size_) - entries_.data();
  std::swap(items_[i], items_[nearest]);
  std::swap(entries_[i], entries_[nearest]);
}

Bvh::Bvh(std::span<const Box> boxes, const Kernels& kernels) : item_count_(boxes.size()), kernels_(&kernels) {
  std::vector<Item> items;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (!is_finite(boxes[i].min) || !is_finite(boxes[i].max)) continue;
    items.push_back({boxes[i], static_cast<std::int32_t>(i)});
    box_.add(boxes[i]);
  }
  if (items.empty()) return;
  center_ = box_.center();
  unit_ = std::max(box_.diagonal() / 2, std::numeric_limits<double>::min());
  per_unit_ = 1 / unit_;
  for (Item& item : items) {
    item.box = Box{(item.box.min - center_) / unit_, (item.box.max - center_) / unit_}.padded(kPadding);
  }

  std::vector<Group> groups{group_of(items)};  // one for each node
  for (std::size_t next = 0; next < groups.size(); ++next) {
    const std::vector<Group> children = children_of(groups[next]);
    BvhNode& node = nodes_.emplace_back();
    for (std::size_t slot = 0; slot < BvhNode::kWidth; ++slot) {
      set_bounds(node, slot, slot < children.size() ? children[slot].box : Box{});
      if (slot >= children.size()) continue;
      const bool is_item = children[slot].items.size() == 1;
      node.children[slot] = is_item ? children[slot].items[0].index : ~static_cast<std::int32_t>(groups.size());
      if (!is_item) groups.push_back(children[slot]);
    }
  }
  nodes_.shrink_to_fit();
}

void Bvh::collect(const Vec3& origin, const Vec3& direction, const Vec3& spread, Interval range,
                  Candidates& found) const {
  found.size_ = 0;
  const double scale = per_unit_;
  found.start_ = dot(center_ - origin, direction);
  found.unit_ = unit_;
  const Vec3 nearest = (origin - center_ + direction * found.start_) * scale;
  if (nodes_.empty() || !(squared_length(nearest) < 2)) return;

  if (found.items_.size() < item_count_ + BvhNode::kWidth) {
    found.items_.resize(item_count_ + BvhNode::kWidth);
    found.entries_.resize(item_count_ + BvhNode::kWidth);
  }
  if (item_count_ == 1) {  // Whoever came here has tested much the same box, or the item is as quick to test.
    found.items_[0] = 0;
    found.entries_[0] = -2;
    found.size_ = 1;
    return;
  }

  SlabRay ray{.t_min = static_cast<float>(std::max((range.min - found.start_) * scale - kPadding, -2.0)),
              .t_max = static_cast<float>(std::min((range.max - found.start_) * scale + kPadding, 2.0))};
#pragma GCC unroll 3
  for (int axis = 0; axis < 3; ++axis) {
    constexpr float kLeastStep = 1e-18F;  // keeps the slope finite
    const auto step = static_cast<float>(direction[axis]);
    ray.slope[axis] = 1 / (std::abs(step) < kLeastStep ? kLeastStep : step);
    const double lead = std::copysign(spread[axis] * scale, ray.slope[axis]);
    ray.offset[axis] = -static_cast<float>(nearest[axis] + lead) * ray.slope[axis];
    ray.far_offset[axis] = -static_cast<float>(nearest[axis] - lead) * ray.slope[axis];
  }
  if (found.queue_.size() < nodes_.size() + BvhNode::kWidth) found.queue_.resize(nodes_.size() + BvhNode::kWidth);
  found.size_ = kernels_->collect(nodes_.data(), ray, found.queue_.data(), found.items_.data(), found.entries_.data());
}

}  // namespace tenon::trace
