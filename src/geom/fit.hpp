// Splines through functions that have no exact spline form.
#pragma once

#include <functional>
#include <span>

#include "geom/curve.hpp"

namespace tenon {

struct FittedCurve {
  Curve curve;   ///< A line where the function is linear in t, a spline otherwise.
  double error;  ///< The largest deviation met between the interpolated points.
};

/// A curve that is within `tolerance` of function(t) at the same t, as far as a bounded number of spans allows.
/// `breaks` ascend from the start to the end, and include every corner.
FittedCurve fit_curve(const std::function<Vec3(double)>& function, std::span<const double> breaks, double tolerance);

/// How far an `approximate` point is from the `exact` one at parameter t.
using FitError = std::function<double(double t, const Vec3& exact, const Vec3& approximate)>;

/// The same, with the deviation measured by `error` rather than as a distance.
FittedCurve fit_curve(const std::function<Vec3(double)>& function, std::span<const double> breaks, double tolerance,
                      const FitError& error);

struct FittedSurface {
  NurbsSurface surface;
  double error;
};

/// The same for a surface.
FittedSurface fit_surface(const std::function<Vec3(Uv)>& function, std::span<const double> breaks_u,
                          std::span<const double> breaks_v, double tolerance);

}  // namespace tenon
