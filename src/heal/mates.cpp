#include "heal/mates.hpp"

#include <algorithm>
#include <tuple>

#include "base/parallel_gather.hpp"
#include "geom/box_tree.hpp"
#include "geom/closest.hpp"

namespace tenon::heal {
namespace {

/// In a crowd, each edge is tried against only so many later ones. That is enough to link all that lie on each other.
constexpr std::size_t kMostRivals = 64;

/// The later keys within the tolerance of key `own`, or the nearest of them.
std::vector<std::size_t> rivals_of(std::size_t own, const std::vector<Box>& keys, const BoxTree& tree,
                                   double tolerance) {
  std::vector<std::size_t> rivals;
  tree.for_each_overlap(keys[own].padded(tolerance), [&](std::size_t other) {
    if (other > own) rivals.push_back(other);
  });
  if (rivals.size() <= kMostRivals) return rivals;
  std::ranges::nth_element(rivals, rivals.begin() + kMostRivals, {}, [&](std::size_t other) {
    return std::pair(squared_length(keys[other].min - keys[own].min), other);
  });
  rivals.resize(kMostRivals);
  return rivals;
}

}  // namespace

bool may_join(const Stitches& stitches, Id<SpaceEdge> a, Id<SpaceEdge> b, double tolerance) {
  const Patch* patch = stitches.facts(a).users[0];
  if (patch != stitches.facts(b).users[0]) return true;
  if (a == b) return false;
  const Surface& surface = patch->face->draft.surface;
  if (frame_of(surface) == nullptr) return Chart(surface, tolerance).is_periodic();
  const auto leaves_the_edge = [&, arc = stitches.edge(a).arc](const SpaceUse& use) {
    return closest_point(*arc.curve, arc.range, stitches.edge(use.edge).arc.at(0.5)).distance > 20 * tolerance;
  };
  return patch->face->chart.is_periodic() && std::ranges::any_of(patch->loops, [&](const SpaceLoop& loop) {
           return std::ranges::any_of(loop, leaves_the_edge);
         });
}

std::vector<Match> find_matches(const Stitches& stitches, const std::vector<Id<SpaceEdge>>& edges, double tolerance) {
  std::vector<Box> keys;  // mates have the same ends, and so the same point half way between them
  keys.reserve(edges.size());
  for (const Id<SpaceEdge> id : edges) {
    const Vec3 key = (stitches.facts(id).start + stitches.facts(id).end) / 2;
    keys.push_back({key, key});
  }
  const BoxTree tree(keys);
  constexpr std::size_t kEdgesInATask = 16;
  auto matches = parallel_gather<Match>(edges.size(), kEdgesInATask, [&](std::size_t i, std::vector<Match>& found) {
    for (const std::size_t k : rivals_of(i, keys, tree, tolerance)) {
      const Id<SpaceEdge> a = edges[i], b = edges[k];
      const auto [gap, opposite] = gap_between(stitches.edge(a).arc, stitches.edge(b).arc, tolerance);
      if (gap <= tolerance && may_join(stitches, a, b, tolerance)) found.push_back({gap, a, b, opposite});
    }
  });
  std::ranges::sort(matches, {}, [](const Match& m) { return std::tuple(m.gap, m.a, m.b); });
  return matches;
}

}  // namespace tenon::heal
