// How far a spline reaches in a direction, by branch and bound on the heights of its Bézier control points.
#pragma once

#include <functional>

#include "geom/nurbs.hpp"

namespace tenon {

/// The largest dot(direction, p) on the curve, or `floor` if that is larger.
double spline_reach(const NurbsCurve& curve, const Vec3& direction, double floor);

/// The same for the local maxima of the surface for which `in_face` holds. What the face reaches only on its boundary
/// may be missed.
double spline_reach(const NurbsSurface& surface, const std::function<bool(Uv)>& in_face, const Vec3& direction,
                    double floor);

}  // namespace tenon
