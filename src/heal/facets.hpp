// Where healing hands polygons to the facets layer.
#pragma once

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/healing.hpp"

namespace tenon::heal {

/// Adds the bodies that the sets make, however many faces they have.
void add_facets(std::vector<FacetSet> sets, Healing options, Brep& brep, Report& report);

/// Replaces the part's screened Draft with a Brep, or with a mesh if it is only too many facets, lines and points.
void heal_part(Part& part, const Healing& options, Report& report);

}  // namespace tenon::heal
