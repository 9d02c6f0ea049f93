// The curves of edges.
#pragma once

#include <string_view>

#include "geom/curve.hpp"
#include "sat/read/splines.hpp"

namespace tenon::sat::in {

/// A procedural curve or surface, for which the spline that the file stores with it stands.
struct Approximation {
  std::string_view procedure;  ///< Such as "surfintcur"; empty for an exact shape.
  double error = 0;            ///< As the file states it, in millimetres.
};

/// An angle or a periodic parameter that is further from zero than so many turns has lost its digits.
inline constexpr double kMostTurns = 1e6;

/// With the parameters that ACIS gives it.
struct SatCurve {
  Curve curve;
  Interval bounds;    ///< It may be infinite.
  double period = 0;  ///< Zero unless it is closed.
  Approximation approximation{};

  /// The same points, each at the negative of its parameter.
  SatCurve negated() const;
  /// The part over a finite range, which may cross the seam of a closed spline. `in` takes the blame for a bad one.
  Arc arc(Interval range, const Fields& in) const;
};

/// `name` is "straight", "ellipse" or "intcurve", and the fields that follow it are next.
SatCurve read_curve(std::string_view name, Fields& in, const Measures& measures);

/// An ellipse without its bounds, as a cone has one too.
Ellipse read_ellipse(Fields& in, const Measures& measures);

/// A vector of any length but zero, made a unit.
Vec3 read_direction(Fields& in);

}  // namespace tenon::sat::in
