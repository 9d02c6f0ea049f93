// The last touches to a Brep whose faces and edges are settled.
#pragma once

#include "heal/limits.hpp"
#include "model/brep.hpp"

namespace tenon::heal {

/// Drops unused edges and curves, makes a vertex of each set of edge ends that loops tie together, and measures the
/// gap that each edge and vertex bridges.
void add_vertices_and_tolerances(Brep& brep, const Limits& limits, Report& report);

/// The same for a finished Brep that has been edited.
void renew_vertices_and_tolerances(Brep& brep);

}  // namespace tenon::heal
