// Faces joined in space only: which edges bound them, but not yet where those lie in each parameter plane.
#pragma once

#include <span>
#include <vector>

#include "heal/arc_gap.hpp"
#include "heal/chart.hpp"
#include "heal/limits.hpp"

namespace tenon::heal {

/// A face with chained loops, and what is known of its surface.
struct ReadyFace {
  DraftFace draft;
  Chart chart;
  Limits limits;
};

struct SpaceEdge {
  ArcView arc;  ///< Of one of the trims.
  Source source;
  double gap = 0;  ///< Between the trims that were sewn to make it.
};

struct SpaceUse {
  Id<SpaceEdge> edge;
  bool reversed = false;
  const Arc* sketch = nullptr;  ///< Of the trim that this is all or part of.
};

using SpaceLoop = std::vector<SpaceUse>;

struct Patch {
  const ReadyFace* face;
  std::vector<SpaceLoop> loops;
};

/// It points into the ReadyFaces, which must outlive it.
struct Patchwork {
  /// Each trim gets an edge of its own, unless the file gave it the key of another.
  explicit Patchwork(std::span<const ReadyFace* const> faces);

  /// How many times each edge is used.
  Table<SpaceEdge, int> use_counts() const;

  Table<SpaceEdge> edges;  ///< Some may be unused.
  std::vector<Patch> patches;
};

}  // namespace tenon::heal
