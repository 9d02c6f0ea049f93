#include "model/spline_rows.hpp"

#include <algorithm>

namespace tenon {
namespace {

/// The Bernstein polynomials of one degree lower, from which both a Bézier curve and its derivative follow.
struct LowerBasis {
  std::array<double, kMaxDegree> value;
  double t, rate;

  LowerBasis(int degree, Interval span, double parameter) {
    const double inverse_width = 1 / span.width();
    t = (parameter - span.min) * inverse_width;
    rate = degree * inverse_width;
    value[0] = 1;
    for (int level = 1; level < degree; ++level) {
      value[level] = t * value[level - 1];
      for (int i = level - 1; i > 0; --i) value[i] = (1 - t) * value[i] + t * value[i - 1];
      value[0] *= 1 - t;
    }
  }

  /// The point and the derivative of the curve whose control points are `stride` apart.
  std::array<Vec4, 2> blend(const Vec4* points, std::size_t stride, int degree) const {
    Vec4 early, late;
    for (int i = 0; i < degree; ++i) {
      early += points[i * stride] * value[i];
      late += points[(i + 1) * stride] * value[i];
    }
    const Vec4 step = late - early;
    return {early + step * t, step * rate};
  }
};

}  // namespace

SplineRows::SplineRows(const NurbsSurface& surface)
    : bezier_(bezier_form(surface)),
      breaks_{surface.u.breaks(surface.u.range()), surface.v.breaks(surface.v.range())} {}

SurfacePoint SplineRows::evaluate(Uv uv) {
  if (uv.v != v_ || !cell_.u.contains(uv.u)) load_row(uv);
  const int degree = bezier_.u.degree;
  const LowerBasis basis(degree, cell_.u, uv.u);
  const auto [sum, du] = basis.blend(row_.data(), 1, degree);
  const Vec4 dv = basis.blend(row_dv_.data(), 1, degree)[0];
  const double inverse_weight = 1 / sum.w;
  const Vec3 point = sum.xyz() * inverse_weight;
  return {point, (du.xyz() - point * du.w) * inverse_weight, (dv.xyz() - point * dv.w) * inverse_weight};
}

void SplineRows::load_row(Uv uv) {
  if (!cell_.contains(uv)) {
    std::array<int, 2> first_point{};
    for (int axis = 0; axis < 2; ++axis) {
      const auto inner = breaks_[axis].begin() + 1, end = std::upper_bound(inner, breaks_[axis].end() - 1, uv[axis]);
      cell_[axis] = {end[-1], end[0]};
      first_point[axis] = static_cast<int>(end - inner) * bezier_.knots(axis).degree;
    }
    corner_ = &bezier_.at(first_point[0], first_point[1]);
  }
  v_ = uv.v;
  const LowerBasis basis(bezier_.v.degree, cell_.v, uv.v);
  for (int i = 0; i <= bezier_.u.degree; ++i) {
    const auto [point, dv] = basis.blend(corner_ + i, bezier_.u.count(), bezier_.v.degree);
    row_[i] = point;
    row_dv_[i] = dv;
  }
}

}  // namespace tenon
