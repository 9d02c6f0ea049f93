#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "tenon/space.hpp"

namespace tenon {

/// Numbers points in the order in which they first come, and gives equal points one number.
class PointNumbers {
 public:
  std::uint32_t number_of(const Vec3& point);
  std::size_t size() const { return points_.size(); }
  const std::vector<Vec3>& points() const& { return points_; }
  std::vector<Vec3> points() && { return std::move(points_); }

 private:
  std::uint32_t& slot_of(const Vec3& point);

  std::vector<Vec3> points_;
  std::vector<std::uint32_t> slots_;  ///< An open hash table of numbers plus one, at most half full.
};

}  // namespace tenon
