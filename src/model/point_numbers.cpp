#include "model/point_numbers.hpp"

#include <algorithm>
#include <bit>

#include "base/groups.hpp"
#include "base/parallel_gather.hpp"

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

struct Repeat {
  std::uint32_t point, first;
};

/// Each wanted point that equals an earlier one. Equal points have one hash, so each task takes those of some hashes,
/// and its table is small enough to stay in the cache.
std::vector<Repeat> find_repeats(std::span<const Vec3> points, std::span<const std::uint8_t> wanted) {
  constexpr std::size_t kAhead = 16;
  const auto shares = static_cast<std::uint32_t>(std::bit_ceil(points.size() / kItemsInTask));
  const auto share_of = [&](std::size_t i) { return wanted[i] != 0 ? hash_of(points[i]) & (shares - 1) : shares; };
  const Groups by_share(parallel_map(points.size(), share_of), shares + 1);
  return parallel_gather<Repeat>(shares, 1, [&](std::uint32_t share, std::vector<Repeat>& repeats) {
    const std::span<const std::uint32_t> own = by_share[share];
    PointNumbers numbers(own.size());
    std::vector<std::uint32_t> firsts;
    for (std::size_t i = 0; i < own.size(); ++i) {
      if (i + kAhead < own.size()) __builtin_prefetch(&points[own[i + kAhead]].y);
      const std::uint32_t number = numbers.number_of(points[own[i]]);
      if (number == firsts.size()) {
        firsts.push_back(own[i]);
      } else {
        repeats.push_back({own[i], firsts[number]});
      }
    }
  });
}

}  // namespace

PointNumbers::PointNumbers(std::size_t expected) : slots_(std::bit_ceil(2 * expected + 1)) {
  points_.reserve(expected);
}

// The places rise with the hashes, so this passes through both tables in order.
void PointNumbers::enlarge() {
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(std::max<std::size_t>(32, 2 * slots_.size())))) {
    if (slot.number == kNoNumber) continue;
    std::size_t place = home_of(slot.hash);
    while (slots_[place].number != kNoNumber) place = after(place);
    slots_[place] = slot;
  }
}

std::uint32_t PointNumbers::number_of(const Vec3& point) {
  if (2 * points_.size() >= slots_.size()) enlarge();
  const std::uint32_t hash = hash_of(point);
  std::size_t place = home_of(hash);
  for (; slots_[place].number != kNoNumber; place = after(place)) {
    if (slots_[place].hash == hash && points_[slots_[place].number] == point) return slots_[place].number;
  }
  slots_[place] = {hash, static_cast<std::uint32_t>(points_.size())};
  points_.push_back(point);
  return slots_[place].number;
}

void PointNumbers::expect(const Vec3& point) const { __builtin_prefetch(slots_.data() + home_of(hash_of(point))); }

std::vector<std::uint32_t> weld_equal(std::vector<Vec3>& points, std::span<const std::uint8_t> wanted) {
  const std::vector<Repeat> repeats = find_repeats(points, wanted);
  std::vector<std::uint32_t> numbers =
      parallel_map(points.size(), [&](std::uint32_t i) { return wanted[i] != 0 ? i : kNoNumber; });
  for (const auto& [point, first] : repeats) numbers[point] = first;
  std::uint32_t kept = 0;
  for (std::uint32_t i = 0; i < numbers.size(); ++i) {
    if (numbers[i] == i) {
      if (kept != i) points[kept] = points[i];
      numbers[i] = kept++;
    } else if (numbers[i] != kNoNumber) {
      numbers[i] = numbers[numbers[i]];
    }
  }
  points.resize(kept);
  if (kept < numbers.size() / 2) points.shrink_to_fit();
  return numbers;
}

}  // namespace tenon
