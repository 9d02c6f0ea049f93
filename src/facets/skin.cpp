#include "facets/skin.hpp"

#include "geom/box_round.hpp"

namespace tenon::facets {

Box box_of(std::span<const Vec3> points) {
  return box_round(points.size(), kItemsInTask, [&](std::size_t i) { return points[i]; });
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

std::vector<Index> sides_by_edge(const Skin& skin) {
  std::vector<Index> sides = parallel_map(skin.side_count(), [&](Index side) { return skin.ends(side).first; });
  const Groups by_low_end(sides, static_cast<Index>(skin.points.size()));
  parallel_blocks(by_low_end.size(), kItemsInTask, [&](Index begin, Index end) {
    std::vector<std::uint64_t> keyed;
    for (Index point = begin, place = by_low_end.start_of(begin); point < end; ++point) {
      keyed.clear();
      for (const Index side : by_low_end[point]) keyed.push_back(std::uint64_t{skin.ends(side).second} << 32 | side);
      std::ranges::sort(keyed);
      for (const std::uint64_t key : keyed) sides[place++] = static_cast<Index>(key);
    }
  });
  return sides;
}

std::vector<std::span<Index>> stretches_of_edges(const Skin& skin, std::span<Index> sides) {
  std::vector<std::span<Index>> stretches;
  while (!sides.empty()) {
    std::size_t size = std::min(kItemsInTask, sides.size());
    while (size < sides.size() && skin.ends(sides[size]) == skin.ends(sides[size - 1])) ++size;
    stretches.push_back(sides.first(size));
    sides = sides.subspan(size);
  }
  return stretches;
}

}  // namespace tenon::facets
