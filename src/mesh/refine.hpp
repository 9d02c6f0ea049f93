#pragma once

#include "mesh/chart.hpp"

namespace tenon::mesh {

/// Adds nodes inside the face until its triangles meet the limits. The boundary is never divided. Returns the largest
/// distance to the surface among the triangles that had to be left beyond the chord, or zero.
double refine(Chart& chart);

}  // namespace tenon::mesh
