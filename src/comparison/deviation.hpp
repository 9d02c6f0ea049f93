#pragma once

#include "comparison/subject.hpp"

namespace tenon::comparison {

/// How far a spot of `own`, which is side number `side`, is from all of `other`.
Deviation deviation_at(const Subject& own, const PlacedSpot& at, const Subject& other, double tolerance, int side);

/// A spot of the same face, uphill from one that is further from `other` than allowed, where the distance is greatest.
PlacedSpot climbed(const Subject& own, PlacedSpot at, const Subject& other, double tolerance);

}  // namespace tenon::comparison
