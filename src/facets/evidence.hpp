#pragma once

#include <vector>

#include "facets/mosaic.hpp"

namespace tenon::facets {

/// Whether the flats, which lie on the form, do so by more than chance or symmetry: any three points are on a circle,
/// any two circles round one axis are on a sphere, and any smooth surface is a torus over a small enough patch.
bool is_evident(const Mosaic& mosaic, const Round& round);

/// Whether it is large, or fits to within rounding. Of the many small patches of a free-form surface, some are sure to
/// fit more loosely.
bool is_certain(const Mosaic& mosaic, const Round& round);

/// Whether it mostly runs on smoothly into facets other than the flats that are `explained`.
bool is_stray(const Mosaic& mosaic, const Round& round, const std::vector<bool>& explained);

}  // namespace tenon::facets
