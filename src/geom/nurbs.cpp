// Evaluating splines. Changing their knots is in nurbs_edit.cpp.
#include "geom/nurbs.hpp"

#include <algorithm>
#include <array>

namespace tenon {
namespace {

/// The degree + 1 basis functions that are not zero at a parameter, and their derivatives (Cox-de Boor).
struct Basis {
  int first;  ///< The control point that value[0] belongs to.
  std::array<double, kMaxDegree + 1> value, slope;

  Basis(const Knots& knots, double t) {
    const int span = knots.span(t), degree = knots.degree;
    const double* knot = &knots.values[span];
    first = span - degree;
    value[0] = 1;
    for (int level = 1; level <= degree; ++level) {
      double carried = 0, carried_slope = 0;
      for (int i = 0; i < level; ++i) {
        const double low = knot[i + 1 - level], high = knot[i + 1];
        const double share = value[i] / (high - low);
        value[i] = carried + (high - t) * share;
        carried = (t - low) * share;
        slope[i] = carried_slope - level * share;
        carried_slope = level * share;
      }
      value[level] = carried;
      slope[level] = carried_slope;
    }
  }
};

/// The quotient rule.
Vec3 derivative_of(const Vec4& slope, const Vec3& point, double inverse_weight) {
  return (slope.xyz() - point * slope.w) * inverse_weight;
}

[[gnu::always_inline]] inline Vec4 blend(const Vec4* points, const double* shares, int degree) {
  Vec4 sum;
  for (int i = 0; i <= degree; ++i) sum += points[i] * shares[i];
  return sum;
}

}  // namespace

Knots Knots::bezier(int degree, Interval range) { return bezier_spans(degree, std::array{range.min, range.max}); }

Knots Knots::bezier_spans(int degree, std::span<const double> breaks) {
  Knots knots{degree, {breaks.front()}};
  for (const double knot : breaks) knots.values.insert(knots.values.end(), degree, knot);
  knots.values.push_back(breaks.back());
  return knots;
}

int Knots::span(double t) const {
  const auto after = std::upper_bound(values.begin() + degree + 1, values.begin() + count(), t);
  return static_cast<int>(after - values.begin()) - 1;
}

std::vector<double> Knots::breaks(Interval within) const {
  std::vector<double> result{within.min};
  for (int i = span(within.min) + 1; i < count() && values[i] < within.max; ++i) {
    if (values[i] > result.back()) result.push_back(values[i]);
  }
  result.push_back(within.max);
  return result;
}

Vec3 NurbsCurve::point(double t) const {
  const Basis basis(knots, t);
  return blend(&points[basis.first], basis.value.data(), knots.degree).point();
}

CurvePoint NurbsCurve::evaluate(double t) const {
  const Basis basis(knots, t);
  const Vec4 sum = blend(&points[basis.first], basis.value.data(), knots.degree);
  const Vec4 slope = blend(&points[basis.first], basis.slope.data(), knots.degree);
  const Vec3 position = sum.point();
  return {position, derivative_of(slope, position, 1 / sum.w)};
}

Vec3 NurbsSurface::point(Uv uv) const {
  const Basis across(u, uv.u), along(v, uv.v);
  Vec4 sum;
  for (int j = 0; j <= v.degree; ++j) {
    sum += blend(&at(across.first, along.first + j), across.value.data(), u.degree) * along.value[j];
  }
  return sum.point();
}

SurfacePoint NurbsSurface::evaluate(Uv uv) const {
  const Basis across(u, uv.u), along(v, uv.v);
  Vec4 sum, slope_u, slope_v;
  for (int j = 0; j <= v.degree; ++j) {
    const Vec4* row = &at(across.first, along.first + j);
    const Vec4 on_row = blend(row, across.value.data(), u.degree);
    sum += on_row * along.value[j];
    slope_v += on_row * along.slope[j];
    slope_u += blend(row, across.slope.data(), u.degree) * along.value[j];
  }
  const Vec3 position = sum.point();
  const double inverse_weight = 1 / sum.w;
  return {position, derivative_of(slope_u, position, inverse_weight), derivative_of(slope_v, position, inverse_weight)};
}

NurbsCurve iso_curve(const NurbsSurface& surface, int axis, double fixed) {
  const Knots& other = surface.knots(1 - axis);
  const Basis basis(other, fixed);
  NurbsCurve curve{surface.knots(axis), std::vector<Vec4>(surface.knots(axis).count())};
  for (int i = 0; i < curve.knots.count(); ++i) {
    for (int k = 0; k <= other.degree; ++k) {
      curve.points[i] += (axis == 0 ? surface.at(i, basis.first + k) : surface.at(basis.first + k, i)) * basis.value[k];
    }
  }
  return curve;
}

bool is_rational(std::span<const Vec4> points) {
  return std::ranges::any_of(points, [&](const Vec4& p) { return std::abs(p.w - points[0].w) > 1e-14 * p.w; });
}

Box hull_box(std::span<const Vec4> points) {
  Box box;
  for (const Vec4& p : points) box.add(p.point());
  return box;
}

}  // namespace tenon
