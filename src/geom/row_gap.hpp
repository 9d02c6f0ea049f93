#pragma once

#include <algorithm>

#include "geom/nurbs.hpp"

namespace tenon {

/// The widest distance between the first row of control points and the one that is `steps` further along `axis`.
inline double row_gap(const NurbsSurface& spline, int axis, int steps) {
  double widest = 0;
  for (int k = 0; k < spline.knots(1 - axis).count(); ++k) {
    const Vec4& first = axis == 0 ? spline.at(0, k) : spline.at(k, 0);
    const Vec4& other = axis == 0 ? spline.at(steps, k) : spline.at(k, steps);
    widest = std::max(widest, distance(first.point(), other.point()));
  }
  return widest;
}

/// Between the first row and the last, which are the sides: zero if the spline closes on itself along `axis`.
inline double seam_gap(const NurbsSurface& spline, int axis) {
  return row_gap(spline, axis, spline.knots(axis).count() - 1);
}

}  // namespace tenon
