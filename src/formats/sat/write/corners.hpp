// ACIS wants the curve of an edge to have no corner.
#pragma once

#include <vector>

#include "model/brep.hpp"

namespace tenon::sat::out {

/// Cuts each edge at the corners that leave pieces much longer than its tolerance. Those of a polyline are lines.
void split_at_corners(Brep& brep);

/// The arcs of a wire, moved and then cut in the same way. Those that are only points are left out.
std::vector<Arc> smooth_pieces(const Wire& wire, const Transform& placement = {});

}  // namespace tenon::sat::out
