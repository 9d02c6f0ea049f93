#pragma once

#include "facets/mosaic.hpp"

namespace tenon::facets {

/// Whether the flats, which lie on the form, do so by more than chance or symmetry: any three points are on a circle,
/// any two circles round one axis are on a sphere, and any smooth surface is a torus over a small enough patch.
bool is_evident(const Mosaic& mosaic, const Round& round);

}  // namespace tenon::facets
