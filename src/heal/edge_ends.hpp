// The ends of edges as members of disjoint sets, each of which is one vertex.
#pragma once

#include <vector>

#include "base/disjoint_sets.hpp"
#include "model/brep.hpp"

namespace tenon::heal {

/// Edge i starts at 2i and ends at 2i + 1.
template <class AnyEdge>
Id<Vertex> end_of(Id<AnyEdge> edge, bool at_end) {
  return Id<Vertex>(2 * std::size_t{edge.index} + (at_end ? 1 : 0));
}

/// Ties the end of each use in the loop to the start of the next.
template <class Use>
void tie_corners(const std::vector<Use>& loop, DisjointSets<Vertex>& ends) {
  const Use* before = &loop.back();
  for (const Use& use : loop) {
    ends.join(end_of(before->edge, !before->reversed), end_of(use.edge, use.reversed));
    before = &use;
  }
}

}  // namespace tenon::heal
