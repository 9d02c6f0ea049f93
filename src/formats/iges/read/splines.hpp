// The four spline entities, as clamped B-splines with the sender's parameters, in their definition space.
#pragma once

#include "geom/nurbs.hpp"
#include "iges/read/record.hpp"

namespace tenon::iges {

/// Type 112.
NurbsCurve read_polynomial_curve(const Record& record);

/// Type 126, cut to the range that it states.
NurbsCurve read_spline_curve(const Record& record);

/// Type 114.
NurbsSurface read_polynomial_surface(const Record& record);

struct RangedSurface {
  NurbsSurface surface;  ///< Whole, because trims often overshoot the range.
  UvBox range;
};

/// Type 128.
RangedSurface read_spline_surface(const Record& record);

}  // namespace tenon::iges
