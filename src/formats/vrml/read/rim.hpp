// Telling, in one pass and with no memory, whether polygons close.
#pragma once

#include <cstdint>

#include "model/draft.hpp"

namespace tenon::vrml {

/// Names the cell of a cubic lattice in which a point lies, or the point itself if the cells have no size.
struct Lattice {
  Vec3 origin;
  double cell = 0;

  std::uint64_t key_of(const Vec3& point) const;
};

/// Sums over polygons, which add up from one set to the next.
struct Rim {
  /// An edge counts for a number that looks random, and for its negative when it runs the other way. So the sum is zero
  /// for a closed surface that is oriented alike all over, and all but never for anything else.
  std::uint64_t edges = 0;
  double volume = 0;  ///< Of the cones from the lattice's origin; negative if a closed surface faces inward.
};

/// A mirror does not turn the polygons inside out.
Rim rim_of(const FacetSet& facets, const Transform& placement, const Lattice& lattice);

}  // namespace tenon::vrml
