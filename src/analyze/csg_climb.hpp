#pragma once

#include "trace/csg_tracer.hpp"

namespace tenon::analyze {

/// The height in `frame` of the summit of the solid that is reached by going up from the frame's origin, which is on
/// its surface. The search begins with steps of `step`, and ends early at `ceiling`.
double climb(const trace::CsgTracer& solid, const Frame& frame, double step, double ceiling);

}  // namespace tenon::analyze
