#pragma once

#include <vector>

#include "facets/skin.hpp"

namespace tenon::facets {

/// Removes the triangles whose apex lies on their longest side, to within `tolerance`: they have no plane of their own.
/// The neighbour on that side is cut at the apex instead, so nothing opens. Mates must run opposite ways. Those that
/// have no such neighbour are cut loose, and returned.
std::vector<Index> remove_slivers(Skin& skin, double tolerance);

}  // namespace tenon::facets
