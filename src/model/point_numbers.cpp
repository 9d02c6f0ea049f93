#include "model/point_numbers.hpp"

#include <algorithm>
#include <bit>

namespace tenon {
namespace {

std::uint32_t hash_of(const Vec3& point) {
  std::uint64_t hash = 0;
  for (const double coordinate : {point.x, point.y, point.z}) {
    hash ^= std::bit_cast<std::uint64_t>(coordinate + 0.0);  // The sum turns -0 into 0.
    hash = (hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15;
  }
  return hash >> 32;
}

}  // namespace

// The places rise with the hashes, so this passes through both tables in order.
void PointNumbers::enlarge() {
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(std::max<std::size_t>(32, 2 * slots_.size())))) {
    if (slot.number == kFree) continue;
    std::size_t place = home_of(slot.hash);
    while (slots_[place].number != kFree) place = after(place);
    slots_[place] = slot;
  }
}

std::uint32_t PointNumbers::number_of(const Vec3& point) {
  if (2 * points_.size() >= slots_.size()) enlarge();
  const std::uint32_t hash = hash_of(point);
  std::size_t place = home_of(hash);
  for (; slots_[place].number != kFree; place = after(place)) {
    if (slots_[place].hash == hash && points_[slots_[place].number] == point) return slots_[place].number;
  }
  slots_[place] = {hash, static_cast<std::uint32_t>(points_.size())};
  points_.push_back(point);
  return slots_[place].number;
}

void PointNumbers::expect(const Vec3& point) const { __builtin_prefetch(slots_.data() + home_of(hash_of(point))); }

}  // namespace tenon
