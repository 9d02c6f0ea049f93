#pragma once

#include "facets/looks.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::facets {

/// Gives each side its mate, and marks the triangles that are repeated or doubled. Where more than two sides meet they
/// are paired off, so that solids that touch stay apart and the two faces of a two-sided sheet do not cross. Mates may
/// still run the same way. `by_edge` is sides_by_edge().
void pair_sides(Skin& skin, std::vector<Index> by_edge, const Looks& looks, Report& report);

}  // namespace tenon::facets
