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
  /// Says that the point will soon be asked for. With millions of them, most of the time is spent waiting for memory.
  void expect(const Vec3& point) const;
  const std::vector<Vec3>& points() const& { return points_; }
  std::vector<Vec3> points() && { return std::move(points_); }

 private:
  static constexpr std::uint32_t kFree = ~std::uint32_t{0};
  struct Slot {
    std::uint32_t hash = 0, number = kFree;
  };

  std::size_t home_of(std::uint32_t hash) const { return std::uint64_t{hash} * slots_.size() >> 32; }
  std::size_t after(std::size_t place) const { return (place + 1) & (slots_.size() - 1); }
  void enlarge();

  std::vector<Vec3> points_;
  std::vector<Slot> slots_;  ///< An open hash table, at most half full.
};

}  // namespace tenon
