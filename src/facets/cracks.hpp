// Closing the cracks between triangles whose points are not quite the same. Both steps come before pairing.
#pragma once

#include "facets/skin.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::facets {

/// Welds the ends of each side that is nothing beside its triangle and no longer than `longest`.
void collapse_needles(Skin& skin, double longest);

/// Welds the ends of sides that have no neighbour, and cuts such a side where another ends on it (a T-junction).
/// Within `rounding` that is always done; up to `widest`, only where it closes a hole altogether.
/// `sides` is sides_by_edge(), and is kept so.
void close_cracks(Skin& skin, std::vector<Index>& sides, double rounding, double widest, Report& report);

}  // namespace tenon::facets
