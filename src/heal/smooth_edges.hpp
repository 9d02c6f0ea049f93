#pragma once

#include "model/brep.hpp"

namespace tenon::heal {

/// Sets Edge::smooth where the normals of two oriented faces stay within `angle` radians of each other, judged at
/// points all along the edge. No seam is smooth, and with an angle of zero no edge at all.
void mark_smooth_edges(Brep& brep, double angle);

}  // namespace tenon::heal
