// Circular and conic arcs, in their definition space.
#pragma once

#include "geom/curve.hpp"
#include "iges/read/record.hpp"

namespace tenon::iges {

/// Type 100. Its parameter is the angle from the x axis, and starts within the first turn.
Arc read_circular_arc(const Record& record);

/// Type 104. The coefficients, not the form, decide the kind, and the conic need not be in standard position.
Arc read_conic_arc(const Record& record);

}  // namespace tenon::iges
