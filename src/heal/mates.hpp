// Finding the edges that lie on each other from end to end.
#pragma once

#include <vector>

#include "heal/stitches.hpp"

namespace tenon::heal {

/// Edges that are further apart than this part of their length face each other across a wall, not a gap.
inline constexpr double kWidestGapPerLength = 0.1;

struct Match {
  double gap;
  Id<SpaceEdge> a, b;
  bool opposite;
};

/// A face meets itself only where it goes round its surface; the two sides of a sliver stay apart.
bool may_join(const Stitches& stitches, Id<SpaceEdge> a, Id<SpaceEdge> b, double tolerance);

/// The pairs among `edges` that lie within the tolerance of each other, closest first.
std::vector<Match> find_matches(const Stitches& stitches, const std::vector<Id<SpaceEdge>>& edges, double tolerance);

}  // namespace tenon::heal
