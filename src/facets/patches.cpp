#include "facets/patches.hpp"

namespace tenon::facets {

Patches find_patches(const Skin& skin) {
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
