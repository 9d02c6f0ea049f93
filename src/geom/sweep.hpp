// Swept surfaces as exact splines. In each, u is the parameter of the (first) curve.
#pragma once

#include "geom/nurbs.hpp"

namespace tenon {

/// v runs from 0 to 1 along `offset`.
NurbsSurface extruded(const NurbsCurve& profile, const Vec3& offset);

/// v is the angle counter-clockwise about the axis, exactly so only at the ends and middles of the spans.
NurbsSurface revolved(const NurbsCurve& profile, const Vec3& axis_point, const Vec3& axis_direction, Interval angles);

/// Straight lines between points at the same fraction of each curve's range; v runs from 0 on `first` to 1.
NurbsSurface ruled(const NurbsCurve& first, const NurbsCurve& second);

}  // namespace tenon
