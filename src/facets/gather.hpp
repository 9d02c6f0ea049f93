#pragma once

#include <vector>

#include "facets/looks.hpp"
#include "facets/rounding.hpp"
#include "model/draft.hpp"

namespace tenon::facets {

/// The polygons of all the sets as triangles, in which equal points are one. It has no mates yet.
Skin gather(std::vector<FacetSet> sets, const Rounding& rounding, Looks& looks, Report& report);

}  // namespace tenon::facets
