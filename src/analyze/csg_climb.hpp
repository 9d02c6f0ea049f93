#pragma once

#include "trace/csg_tracer.hpp"

namespace tenon::analyze {

/// The height in `frame` of the summit of the solid that is reached by going up from the frame's origin, which is in or
/// on it. The search begins with steps of `step`, and ends early at `ceiling`.
double climb(const trace::CsgTracer& solid, const Frame& frame, double step, double ceiling);

/// A point of the solid in the plane z = 0 of `frame`, if any of so many lines along x finds one.
std::optional<Vec3> point_in_plane(const trace::CsgTracer& solid, const Frame& frame, int lines);

}  // namespace tenon::analyze
