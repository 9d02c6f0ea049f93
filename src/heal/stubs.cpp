#include "heal/stubs.hpp"

#include <fmt/core.h>

#include <map>

namespace tenon::heal {
namespace {

using EdgeId = Id<SpaceEdge>;

void collapse_if_tiny(Stitches& stitches, std::span<const EdgeId> ring, double tolerance, Report& report) {
  Box box;
  for (const EdgeId id : ring) {
    const Stitches::Facts& facts = stitches.facts(id);
    if (distance(facts.start, facts.end) <= facts.length / 2) return;  // the rim of a fine tube
    box.add(facts.box);
  }
  if (box.diagonal() > 2 * tolerance) return;
  for (const EdgeId id : ring) {
    const double span = stitches.facts(id).length;
    stitches.collapse(id);
    warn(report, "edge-collapsed", stitches.edge(id).source,
         fmt::format("removed an edge of {:.3g} mm that lay within the gap at a corner", span), span);
  }
}

/// Where two faces overlap a little, the ends of their edges are sewn to each other first. Once the edges across the
/// overlap are sewn too, that stub starts and ends at one vertex.
void collapse_overlaps(Stitches& stitches, double tolerance, Report& report) {
  for (const EdgeId id : stitches.joined_edges()) {
    if (stitches.corner(id, false) == stitches.corner(id, true))
      collapse_if_tiny(stitches, {&id, 1}, tolerance, report);
  }
}

/// Where neighbours disagree about a corner, sewing leaves a tiny ring of free edges there.
void collapse_leftovers(Stitches& stitches, double tolerance, Report& report) {
  const std::vector<EdgeId> free = stitches.free_edges();
  if (free.empty()) return;
  DisjointSets<EdgeId> rings(free.size());
  std::map<Id<Vertex>, Id<EdgeId>> first_at_corner;
  for (std::size_t i = 0; i < free.size(); ++i) {
    for (const bool at_end : {false, true}) {
      rings.join(Id<EdgeId>(i), first_at_corner.try_emplace(stitches.corner(free[i], at_end), i).first->second);
    }
  }
  Table<EdgeId, std::vector<EdgeId>> members(free.size());
  for (const Id<EdgeId> i : members.ids()) members[rings.root(i)].push_back(free[i.index]);
  Table<EdgeId, bool> reached(free.size());
  for (const EdgeId id : stitches.joined_edges()) {
    for (const bool at_end : {false, true}) {
      const auto found = first_at_corner.find(stitches.corner(id, at_end));
      if (found != first_at_corner.end()) reached[rings.root(found->second)] = true;
    }
  }
  // A ring that no joined edge reaches is a real hole, or a real face, however small.
  for (const Id<EdgeId> i : members.ids()) {
    if (reached[i]) collapse_if_tiny(stitches, members[i], tolerance, report);
  }
}

}  // namespace

void collapse_stubs(Stitches& stitches, double tolerance, Report& report) {
  collapse_overlaps(stitches, tolerance, report);
  collapse_leftovers(stitches, tolerance, report);
}

}  // namespace tenon::heal
