#pragma once

#include <functional>

#include "facets/mosaic.hpp"

namespace tenon::facets {

/// Whether the flats, which lie on the form, do so by more than chance or symmetry: any three points are on a circle,
/// any two circles round one axis are on a sphere, and any smooth surface is a torus over a small enough patch.
bool is_evident(const Mosaic& mosaic, const Round& round);

/// Whether the round is small, inexact, and mostly among facets that nothing explains. Of the many small patches of a
/// free-form surface, some are sure to fit.
bool is_stray(const Mosaic& mosaic, const Round& round, const std::function<bool(Index)>& is_in_round);

}  // namespace tenon::facets
