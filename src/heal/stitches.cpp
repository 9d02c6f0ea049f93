#include "heal/stitches.hpp"

#include <utility>

#include "base/parallel.hpp"
#include "heal/edge_ends.hpp"

namespace tenon::heal {

Stitches::Stitches(Patchwork& work)
    : work_(work),
      facts_(work.edges.size()),
      heirs_(work.edges.size()),
      replacements_(work.edges.size()),
      corners_(2 * work.edges.size()) {
  for (const Patch& patch : work.patches) {
    for (const SpaceLoop& loop : patch.loops) {
      tie_corners(loop, corners_);
      for (const SpaceUse& use : loop) {
        std::vector<const Patch*>& users = facts_[use.edge].users;
        if (users.empty()) users.reserve(2);
        users.push_back(&patch);
      }
    }
  }
  const std::vector<Id<SpaceEdge>> free = free_edges();
  parallel_for(free.size(), [&](std::size_t i) { measure(free[i]); });
}

void Stitches::measure(Id<SpaceEdge> id) {
  const ArcView& arc = edge(id).arc;
  Facts& facts = facts_[id];
  facts.start = arc.at(0);
  facts.end = arc.at(1);
  facts.box = hull_box(*arc.curve, arc.range);
  facts.length = rough_length(*arc.curve, arc.range);
}

std::vector<Id<SpaceEdge>> Stitches::free_edges() const {
  std::vector<Id<SpaceEdge>> free;
  for (const Id<SpaceEdge> id : facts_.ids()) {
    if (facts_[id].users.size() == 1) free.push_back(id);
  }
  return free;
}

std::vector<Id<SpaceEdge>> Stitches::joined_edges() const {
  std::vector<Id<SpaceEdge>> joined;
  for (const Id<SpaceEdge> id : facts_.ids()) {
    if (facts_[id].users.size() > 1) joined.push_back(id);
  }
  return joined;
}

Id<Vertex> Stitches::corner(Id<SpaceEdge> id, bool at_end) { return corners_.root(end_of(id, at_end)); }

SpaceUse Stitches::survivor(Id<SpaceEdge> id) const {
  SpaceUse use{id};
  while (heirs_[use.edge].edge) {
    const SpaceUse& next = heirs_[use.edge];
    use = {next.edge, use.reversed != next.reversed};
  }
  return use;
}

void Stitches::join(Id<SpaceEdge> kept, Id<SpaceEdge> gone, bool opposite, double gap) {
  work_.edges[kept].gap = std::max({gap, edge(kept).gap, edge(gone).gap});
  for (const Patch* user : std::exchange(facts_[gone].users, {})) facts_[kept].users.push_back(user);
  heirs_[gone] = {kept, opposite};
  corners_.join(end_of(kept, false), end_of(gone, opposite));
  corners_.join(end_of(kept, true), end_of(gone, !opposite));
}

void Stitches::split(Id<SpaceEdge> id, std::span<const double> cuts) {
  const SpaceEdge whole_edge = edge(id);
  const Facts shared{.users = std::exchange(facts_[id].users, {})};
  SpaceLoop pieces;
  Id<Vertex> reached = end_of(id, false);
  for (std::size_t i = 0; i <= cuts.size(); ++i) {
    SpaceEdge piece = whole_edge;
    if (i > 0) piece.arc.range.min = cuts[i - 1];
    if (i < cuts.size()) piece.arc.range.max = cuts[i];
    pieces.push_back({work_.edges.add(piece)});
    heirs_.add({});
    replacements_.add({});
    measure(facts_.add(shared));
    corners_.join(reached, corners_.add());
    reached = corners_.add();
  }
  corners_.join(reached, end_of(id, true));
  replacements_[id] = std::move(pieces);
}

void Stitches::collapse(Id<SpaceEdge> id) {
  facts_[id].users.clear();
  replacements_[id] = SpaceLoop{};
  corners_.join(end_of(id, false), end_of(id, true));
}

void Stitches::expand(const SpaceUse& use, SpaceLoop& loop) const {
  const SpaceUse last = survivor(use.edge);  // a chain of joins may be too long to recurse along
  const bool reversed = last.reversed != use.reversed;
  if (!replacements_[last.edge]) return loop.push_back({last.edge, reversed, use.sketch});
  const SpaceLoop& pieces = *replacements_[last.edge];
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const SpaceUse& piece = pieces[reversed ? pieces.size() - 1 - i : i];
    expand({piece.edge, piece.reversed != reversed, use.sketch}, loop);
  }
}

void Stitches::apply() {
  constexpr std::size_t kPatchesInATask = 128;
  parallel_blocks(work_.patches.size(), kPatchesInATask, [&](std::size_t begin, std::size_t end) {
    for (Patch& patch : std::span(work_.patches).subspan(begin, end - begin)) {
      for (SpaceLoop& loop : patch.loops) {
        const SpaceLoop before = std::exchange(loop, {});
        loop.reserve(before.size());
        for (const SpaceUse& use : before) expand(use, loop);
      }
      std::erase_if(patch.loops, [](const SpaceLoop& loop) { return loop.empty(); });
    }
  });
}

}  // namespace tenon::heal
