#include "facets/patches.hpp"

#include <optional>

#include "base/disjoint_sets.hpp"

namespace tenon::facets {
namespace {

/// Nothing if any two mates run the same way. It goes through the triangles in order, which a search from neighbour to
/// neighbour does not, and so is kind to the cache.
std::optional<Patches> patches_that_agree(const Skin& skin) {
  DisjointSets<Origin> joined(skin.triangle_count());
  for (Index side = 0; side < skin.side_count(); ++side) {
    const Index mate = skin.mates[side];
    if (mate > side) continue;  // as kNone is
    if (skin.from(mate) == skin.from(side)) return std::nullopt;
    joined.join(Id<Origin>(side / 3), Id<Origin>(mate / 3));
  }
  Patches patches{0, std::vector<Index>(skin.triangle_count()), std::vector<bool>(skin.triangle_count())};
  for (Index triangle = 0; triangle < skin.triangle_count(); ++triangle) {
    const Index first = joined.root(Id<Origin>(triangle)).index;
    patches.of_triangle[triangle] = first == triangle ? patches.count++ : patches.of_triangle[first];
  }
  return patches;
}

}  // namespace

Patches find_patches(const Skin& skin) {
  if (std::optional<Patches> plain = patches_that_agree(skin)) return std::move(*plain);
  Patches patches{0, std::vector<Index>(skin.triangle_count(), kNone), std::vector<bool>(skin.triangle_count())};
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
