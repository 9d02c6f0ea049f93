#pragma once

#include "heal/stitches.hpp"

namespace tenon::heal {

/// Makes a vertex of the edges that sewing to this tolerance has left within the gap at a corner, each with a warning.
void collapse_stubs(Stitches& stitches, double tolerance, Report& report);

}  // namespace tenon::heal
