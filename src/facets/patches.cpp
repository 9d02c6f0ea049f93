#include "facets/patches.hpp"

#include <optional>

#include "base/disjoint_sets.hpp"

namespace tenon::facets {
namespace {

/// Nothing if any two mates run the same way. It goes through the triangles in order, which a search from neighbour to
/// neighbour does not, and so is kind to the cache. Each task joins within its own block, and leaves the rest for
/// later.
std::optional<Patches> patches_that_agree(const Skin& skin) {
  constexpr Index kBlock = 4 * kItemsInTask;
  DisjointSets<Origin> joined(skin.triangle_count());
  const auto join = [&](Index side) { joined.join(Id<Origin>(side / 3), Id<Origin>(skin.mates[side] / 3)); };
  const auto join_within = [&](Index begin, Index end) -> std::optional<std::vector<Index>> {
    std::vector<Index> outward;
    for (Index side = 3 * begin; side < 3 * end; ++side) {
      const Index mate = skin.mates[side];
      if (mate > side) continue;  // as kNone is
      if (skin.from(mate) == skin.from(side)) return std::nullopt;
      mate < 3 * begin ? outward.push_back(side) : join(side);
    }
    return outward;
  };
  for (const auto& outward : parallel_parts(skin.triangle_count(), kBlock, join_within)) {
    if (!outward) return std::nullopt;
    std::ranges::for_each(*outward, join);
  }
  Patches patches{0, bulk_vector<Index>(skin.triangle_count()), std::vector<bool>(skin.triangle_count())};
  for (Index triangle = 0; triangle < skin.triangle_count(); ++triangle) {
    const Index earlier = joined.earlier(Id<Origin>(triangle)).index;
    patches.of_triangle[triangle] = earlier == triangle ? patches.count++ : patches.of_triangle[earlier];
  }
  return patches;
}

}  // namespace

Patches find_patches(const Skin& skin) {
  if (std::optional<Patches> plain = patches_that_agree(skin)) return std::move(*plain);
  Patches patches{0, std::vector<Index>(skin.triangle_count(), kNone), std::vector<bool>(skin.triangle_count()), false};
  std::vector<Index> reached;
  for (Index first = 0; first < skin.triangle_count(); ++first) {
    if (patches.of_triangle[first] != kNone) continue;
    patches.of_triangle[first] = patches.count;
    reached.assign(1, first);
    bool mixed = false;
    for (std::size_t i = 0; i < reached.size(); ++i) {
      const Index triangle = reached[i];
      for (Index side = 3 * triangle; side < 3 * triangle + 3; ++side) {
        const Index mate = skin.mates[side];
        if (mate == kNone || patches.of_triangle[mate / 3] != kNone) continue;
        const bool against = patches.against[triangle] != (skin.from(mate) == skin.from(side));
        patches.of_triangle[mate / 3] = patches.count;
        patches.against[mate / 3] = against;
        mixed = mixed || against;
        reached.push_back(mate / 3);
      }
    }
    ++patches.count;
    if (!mixed) continue;
    double majority = 0;
    for (const Index triangle : reached) {
      majority += length(skin.area_vector(triangle)) * (patches.against[triangle] ? -1 : 1);
    }
    if (majority >= 0) continue;
    for (const Index triangle : reached) patches.against[triangle].flip();
  }
  return patches;
}

}  // namespace tenon::facets
