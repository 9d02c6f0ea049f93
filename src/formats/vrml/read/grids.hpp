// The nodes of VRML97 that make their own polygons.
#pragma once

#include "vrml/read/indexed_sets.hpp"

namespace tenon::vrml {

FacetSet polygons_of_extrusion(const View& node);
FacetSet polygons_of_elevation_grid(const View& node, Paint paint);

}  // namespace tenon::vrml
