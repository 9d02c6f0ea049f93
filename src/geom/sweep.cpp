#include "geom/sweep.hpp"

#include <algorithm>

#include "geom/curve.hpp"
#include "geom/transform.hpp"

namespace tenon {

NurbsSurface extruded(const NurbsCurve& profile, const Vec3& offset) {
  NurbsSurface surface{profile.knots, Knots::bezier(1), profile.points};
  for (const Vec4& p : profile.points) surface.points.push_back(transformed(p, translation(offset)));
  return surface;
}

NurbsSurface revolved(const NurbsCurve& profile, const Vec3& axis_point, const Vec3& axis_direction, Interval angles) {
  const NurbsCurve unit_circle = to_nurbs(circular_arc({}, 1).curve, angles);
  const Vec3 axis = normalized(axis_direction);
  NurbsSurface surface{profile.knots, unit_circle.knots, {}};
  for (const Vec4& turn : unit_circle.points) {
    for (const Vec4& control : profile.points) {
      const Vec3 center = axis_point + axis * dot(control.point() - axis_point, axis);
      const Vec3 outward = control.point() - center;
      surface.points.push_back(transformed(turn, {outward, cross(axis, outward), axis, center}) * control.w);
    }
  }
  return surface;
}

namespace {

double binomial(int n, int k) {
  double value = 1;
  for (int i = 1; i <= k; ++i) value = value * (n - k + i) / i;
  return value;
}

/// The same curve with numerator and denominator multiplied by the denominator of `other`. Both are in Bézier form,
/// over the same breaks.
NurbsCurve over_common_weights(const NurbsCurve& curve, const NurbsCurve& other) {
  const int n = curve.knots.degree, m = other.knots.degree;
  NurbsCurve product = elevated(curve, n + m);
  for (int span = 0; span * n + 1 < curve.knots.count(); ++span) {
    for (int k = 0; k <= n + m; ++k) {
      Vec4 sum;
      for (int i = std::max(0, k - m); i <= std::min(n, k); ++i) {
        sum += curve.points[span * n + i] * (other.points[span * m + k - i].w * binomial(n, i) * binomial(m, k - i));
      }
      product.points[span * (n + m) + k] = sum * (1 / binomial(n + m, k));
    }
  }
  return product;
}

bool have_same_weights(const NurbsCurve& a, const NurbsCurve& b) {
  const double ratio = a.points[0].w / b.points[0].w;
  return std::ranges::equal(a.points, b.points,
                            [&](const Vec4& p, const Vec4& q) { return std::abs(p.w - q.w * ratio) <= 1e-12 * p.w; });
}

}  // namespace

NurbsSurface ruled(const NurbsCurve& first, const NurbsCurve& second) {
  NurbsCurve near = first, far = rescaled(second, first.range());
  if (near.knots.degree != far.knots.degree || near.knots.values != far.knots.values || !have_same_weights(near, far)) {
    for (double& knot : far.knots.values) {  // knots that differ only by rounding would leave slivers
      const int span = near.knots.span(knot);
      for (const double other : {near.knots.values[span], near.knots.values[span + 1]}) {
        if (std::abs(knot - other) < 1e-12 * near.range().width()) knot = other;
      }
    }
    near = bezier_form(near, far.knots.values);
    far = bezier_form(far, near.knots.values);
    const int degree = std::max(near.knots.degree, far.knots.degree);
    // A blend of two rational curves is linear in v only if they share their denominator.
    if (have_same_weights(elevated(near, degree), elevated(far, degree)) ||
        near.knots.degree + far.knots.degree > kMaxDegree) {
      near = elevated(near, degree);
      far = elevated(far, degree);
    } else {
      NurbsCurve widened = over_common_weights(near, far);
      far = over_common_weights(far, near);
      near = std::move(widened);
    }
  }
  NurbsSurface surface{near.knots, Knots::bezier(1), near.points};
  for (const Vec4& p : far.points) surface.points.push_back(p * (near.points[0].w / far.points[0].w));
  return surface;
}

}  // namespace tenon
