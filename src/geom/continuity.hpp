// Where splines are not smooth, and making smooth ones through points.
#pragma once

#include <span>
#include <vector>

#include "geom/nurbs.hpp"

namespace tenon {

/// The parameters, ascending, at which the first derivative jumps by more than the digits of a file explain. With
/// order 2 also those at which the second one does; the curve must then be polynomial and in Bézier form.
std::vector<double> discontinuities(const NurbsCurve& curve, int order);

/// The pieces between ascending `cuts`, each of which is a knot that stands degree times. They keep their parameters.
std::vector<NurbsCurve> cut_at_knots(const NurbsCurve& curve, std::span<const double> cuts);

/// The C2 cubic through three or more points, no two neighbours of which are the same. Its parameter at each point is
/// the length of the polyline up to there, and its first and last spans are parabolas.
NurbsCurve interpolating_cubic(std::span<const Vec3> points);

}  // namespace tenon
