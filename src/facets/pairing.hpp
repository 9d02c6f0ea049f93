#pragma once

#include "facets/looks.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::facets {

/// Gives each side its mate, and marks the triangles that are repeated or doubled. Where more than two sides meet they
/// are paired off, so that solids that touch stay apart and the two faces of a two-sided sheet do not cross. Mates may
/// still run the same way.
void pair_sides(Skin& skin, const Looks& looks, Report& report);

}  // namespace tenon::facets
