#include "facets/skin.hpp"

#include <numeric>

namespace tenon::facets {

Box box_of(std::span<const Vec3> points) {
  Box box;
  for (const Vec3& point : points) box.add(point);
  return box;
}

void turn_over(Skin& skin, Index triangle) {
  const Index first = 3 * triangle, last = first + 2, first_mate = skin.mates[first], last_mate = skin.mates[last];
  std::swap(skin.corners[first + 1], skin.corners[last]);
  skin.mate(first, last_mate);
  skin.mate(last, first_mate);
  skin.origins[triangle].turned = !skin.origins[triangle].turned;
}

void turn_over(Skin& skin) {
  for (Index triangle = 0; triangle < skin.triangle_count(); ++triangle) turn_over(skin, triangle);
}

Groups::Groups(std::span<const Index> keys, Index count) : starts_(count + std::size_t{1}), members_(keys.size()) {
  for (const Index key : keys) ++starts_[key];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (auto position = static_cast<Index>(keys.size()); position-- > 0;) members_[--starts_[keys[position]]] = position;
}

std::vector<Index> sides_by_edge(const Skin& skin) {
  std::vector<Index> sides(skin.side_count());
  for (Index side = 0; side < skin.side_count(); ++side) sides[side] = skin.ends(side).first;
  const Groups by_low_end(sides, static_cast<Index>(skin.points.size()));
  sides.clear();
  std::vector<std::uint64_t> keyed;
  for (Index point = 0; point < by_low_end.size(); ++point) {
    keyed.clear();
    for (const Index side : by_low_end[point]) keyed.push_back(std::uint64_t{skin.ends(side).second} << 32 | side);
    std::ranges::sort(keyed);
    for (const std::uint64_t key : keyed) sides.push_back(static_cast<Index>(key));
  }
  return sides;
}

}  // namespace tenon::facets
