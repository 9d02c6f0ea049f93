// A wide bounding volume hierarchy in single precision that never loses a box.
#pragma once

#include <span>
#include <vector>

#include "trace/kernels.hpp"

namespace tenon::trace {

/// Half the surface area, which is proportional to the chance that a random ray meets the box.
inline double half_area(const Box& box) {
  const Vec3 size = box.max - box.min;
  return box.empty() ? 0 : size.x * size.y + size.y * size.z + size.z * size.x;
}

/// The boxes that one ray meets, in no order. Use one for many rays, and it stops allocating.
class Candidates {
 public:
  std::size_t size() const { return size_; }
  std::uint32_t item(std::size_t i) const { return items_[i]; }
  /// The ray is not in the box before this t.
  double entry(std::size_t i) const { return start_ + entries_[i] * unit_; }
  /// Swaps the one with the least entry, from the i-th on, into place i.
  void bring_nearest_to(std::size_t i);

 private:
  friend class Bvh;
  std::vector<std::int32_t> queue_, items_;
  std::vector<float> entries_;
  std::size_t size_ = 0;
  double start_ = 0, unit_ = 1;
};

class Bvh {
 public:
  Bvh() = default;
  /// Item i has boxes[i]; one with an empty box is never met.
  Bvh(std::span<const Box> boxes, const Kernels& kernels);

  const Box& box() const { return box_; }

  /// Finds every box that origin + t * direction meets within `range`, and perhaps some that it misses by a millionth
  /// of the whole, or a lone one that it passes near. The direction is a unit vector.
  void collect(const Vec3& origin, const Vec3& direction, Interval range, Candidates& found) const {
    collect(origin, direction, {}, range, found);
  }
  /// The same for a ray that is thickened by `spread` along each axis, by at most an eighth of the whole.
  void collect(const Vec3& origin, const Vec3& direction, const Vec3& spread, Interval range, Candidates& found) const;

 private:
  // Nodes hold (point - center_) / unit_, so that single precision is as good for any size and position.
  Box box_;
  Vec3 center_;
  double unit_ = 1, per_unit_ = 1;
  std::size_t item_count_ = 0;
  std::vector<BvhNode> nodes_;
  const Kernels* kernels_ = nullptr;
};

}  // namespace tenon::trace
