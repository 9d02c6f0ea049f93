#include "model/point_numbers.hpp"

#include <algorithm>
#include <bit>

namespace tenon {
namespace {

std::uint64_t hash_of(const Vec3& point) {
  std::uint64_t hash = 0;
  for (const double coordinate : {point.x, point.y, point.z}) {
    hash ^= std::bit_cast<std::uint64_t>(coordinate + 0.0);  // The sum turns -0 into 0.
    hash = (hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15;
    hash ^= hash >> 29;
  }
  return hash;
}

}  // namespace

std::uint32_t& PointNumbers::slot_of(const Vec3& point) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = hash_of(point) & mask;
  while (slots_[slot] != 0 && points_[slots_[slot] - 1] != point) slot = (slot + 1) & mask;
  return slots_[slot];
}

std::uint32_t PointNumbers::number_of(const Vec3& point) {
  if (2 * points_.size() >= slots_.size()) {
    slots_.assign(std::max<std::size_t>(32, 2 * slots_.size()), 0);
    for (std::uint32_t number = 0; number < points_.size(); ++number) slot_of(points_[number]) = number + 1;
  }
  std::uint32_t& slot = slot_of(point);
  if (slot == 0) {
    points_.push_back(point);
    slot = static_cast<std::uint32_t>(points_.size());
  }
  return slot - 1;
}

}  // namespace tenon
