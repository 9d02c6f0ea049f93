#include "heal/patchwork.hpp"

#include <unordered_map>

#include "heal/boundary.hpp"

namespace tenon::heal {

Patchwork::Patchwork(std::span<const ReadyFace* const> faces) {
  std::size_t unstated = 0;
  for (const ReadyFace* face : faces) {
    for (const TrimLoop& trims : face->draft.loops)
      unstated += trims.empty() || trims[0].edge_key != 0 ? 0 : trims.size();
  }
  edges.make_room(unstated + unstated / 16);  // and for some cuts
  patches.reserve(faces.size());
  std::unordered_map<std::uint64_t, Id<SpaceEdge>> stated;
  for (const ReadyFace* face : faces) {
    std::unordered_map<std::uint64_t, Id<SpaceEdge>> seams;
    Patch& patch = patches.emplace_back(Patch{face, {}});
    for (const TrimLoop& trims : face->draft.loops) {
      SpaceLoop& loop = patch.loops.emplace_back();
      loop.reserve(trims.size());
      for (const Trim& trim : trims) {
        Id<SpaceEdge> own;
        Id<SpaceEdge>& edge =
            trim.edge_key == 0 ? own : (trim.edge_key < kFirstSeamKey ? stated : seams)[trim.edge_key];
        if (!edge) {
          edge = edges.add({{&trim.arc.curve, trim.arc.range},
                            trim.source.prefix != 0 ? trim.source : face->draft.attributes.source});
        }
        loop.push_back({edge, trim.reversed, trim.sketch ? &*trim.sketch : nullptr});
      }
    }
  }
}

Table<SpaceEdge, int> Patchwork::use_counts() const {
  Table<SpaceEdge, int> counts(edges.size());
  for (const Patch& patch : patches) {
    for (const SpaceLoop& loop : patch.loops) {
      for (const SpaceUse& use : loop) ++counts[use.edge];
    }
  }
  return counts;
}

}  // namespace tenon::heal
