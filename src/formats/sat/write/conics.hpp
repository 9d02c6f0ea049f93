#pragma once

#include <optional>

#include "geom/curve.hpp"

namespace tenon::sat::out {

/// The arc of an ellipse that a rational quadratic spline is to within `tolerance`, running the same way.
std::optional<Arc> as_ellipse(const NurbsCurve& spline, Interval range, double tolerance);

}  // namespace tenon::sat::out
