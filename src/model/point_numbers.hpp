#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "tenon/space.hpp"

namespace tenon {

inline constexpr std::uint32_t kNoNumber = ~std::uint32_t{0};

/// Numbers points in the order in which they first come, and gives equal points one number.
class PointNumbers {
 public:
  PointNumbers() = default;
  explicit PointNumbers(std::size_t expected);

  std::uint32_t number_of(const Vec3& point);
  /// Says that the point will soon be asked for. With millions of them, most of the time is spent waiting for memory.
  void expect(const Vec3& point) const;
  const std::vector<Vec3>& points() const& { return points_; }
  std::vector<Vec3> points() && { return std::move(points_); }

 private:
  struct Slot {
    std::uint32_t hash = 0, number = kNoNumber;
  };

  std::size_t home_of(std::uint32_t hash) const { return std::uint64_t{hash} * slots_.size() >> 32; }
  std::size_t after(std::size_t place) const { return (place + 1) & (slots_.size() - 1); }
  void enlarge();

  std::vector<Vec3> points_;
  std::vector<Slot> slots_;  ///< An open hash table, at most half full.
};

/// Keeps in `points` only the first of each set of equal ones, and only those that are `wanted`, which must be finite.
/// Returns the new position of each, or kNoNumber. It works on all threads.
std::vector<std::uint32_t> weld_equal(std::vector<Vec3>& points, std::span<const std::uint8_t> wanted);

}  // namespace tenon
