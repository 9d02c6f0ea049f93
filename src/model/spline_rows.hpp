#pragma once

#include <array>
#include <vector>

#include "geom/nurbs.hpp"

namespace tenon {

/// Evaluates a spline several times faster than NurbsSurface::evaluate where runs of points share a v and a knot
/// cell, as in quadrature: it keeps the Bézier curve of that row. So one thread at a time may use it.
class SplineRows {
 public:
  explicit SplineRows(const NurbsSurface& surface);

  SurfacePoint evaluate(Uv uv);

 private:
  void load_row(Uv uv);

  NurbsSurface bezier_;
  std::array<std::vector<double>, 2> breaks_;
  UvBox cell_;  ///< Empty at first.
  double v_ = 0;
  const Vec4* corner_ = nullptr;  ///< The cell's first control point.
  std::array<Vec4, kMaxDegree + 1> row_, row_dv_;
};

}  // namespace tenon
