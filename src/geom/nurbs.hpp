// Rational B-splines. Knot vectors are always clamped and weights positive, so control points bound the shape.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "geom/vec.hpp"

namespace tenon {

/// The highest degree that can be evaluated; readers refuse more.
inline constexpr int kMaxDegree = 31;

/// A degree from 1 to kMaxDegree, and knots whose first and last values stand degree + 1 times.
struct Knots {
  int degree = 1;
  std::vector<double> values;

  /// The knots of a single Bézier span.
  static Knots bezier(int degree, Interval range = {0, 1});
  /// The knots of Bézier spans between ascending breaks.
  static Knots bezier_spans(int degree, std::span<const double> breaks);

  /// The number of control points.
  int count() const { return static_cast<int>(values.size()) - degree - 1; }
  Interval range() const { return {values[degree], values[count()]}; }
  /// The i with values[i] <= t < values[i + 1]; the first or last span where t is outside.
  int span(double t) const;
  /// The ends of `within` and the distinct knots strictly between them, ascending.
  std::vector<double> breaks(Interval within) const;
};

struct CurvePoint {
  Vec3 point, derivative;
};

struct SurfacePoint {
  Vec3 point, du, dv;
};

/// Outside its range, the first or last span is continued.
struct NurbsCurve {
  Knots knots;
  std::vector<Vec4> points;

  Interval range() const { return knots.range(); }
  Vec3 point(double t) const;
  CurvePoint evaluate(double t) const;
};

/// Outside its domain, the nearest span is continued.
struct NurbsSurface {
  Knots u, v;
  std::vector<Vec4> points;  ///< u runs fastest.

  const Knots& knots(int axis) const { return axis == 0 ? u : v; }
  const Vec4& at(int i, int j) const { return points[static_cast<std::size_t>(j) * u.count() + i]; }
  UvBox domain() const { return {u.range(), v.range()}; }
  Vec3 point(Uv uv) const;
  SurfacePoint evaluate(Uv uv) const;
};

/// Whether the weights differ from each other.
bool is_rational(std::span<const Vec4> points);

/// The box of the control points.
Box hull_box(std::span<const Vec4> points);

/// The part over `range`, with the same parameters. The input's knots need not be clamped, and may repeat more than
/// degree times, so readers use this to bring a spline into tenon's form. `range` is cut to the spline's own.
NurbsCurve restricted(const NurbsCurve& curve, Interval range);
NurbsSurface restricted(const NurbsSurface& surface, const UvBox& box);

/// The same shape with every inner knot, and each of `extra`, repeated degree times: control points
/// [i * degree, (i + 1) * degree] are then the Bézier points of span i.
NurbsCurve bezier_form(const NurbsCurve& curve, std::span<const double> extra = {});
NurbsSurface bezier_form(const NurbsSurface& surface);

/// The same shape and parameters in a higher degree, in Bézier form.
NurbsCurve elevated(const NurbsCurve& curve, int degree);

/// The curve with its parameters moved linearly onto `range`.
NurbsCurve rescaled(NurbsCurve curve, Interval range);

/// One curve through the pieces in turn. It starts at the first piece's parameter, and each piece keeps its parameter
/// width. Where two pieces do not quite meet, the joint is the end of the earlier one.
NurbsCurve joined(std::span<const NurbsCurve> pieces);

/// The curve along which parameter `axis` varies and the other one is `fixed`.
NurbsCurve iso_curve(const NurbsSurface& surface, int axis, double fixed);

/// The surface with u and v exchanged, which turns its normal over.
NurbsSurface transposed(const NurbsSurface& surface);

/// A surface that is closed along `axis`, continued round itself and cut to `range`, which may cross the seam.
NurbsSurface unrolled(const NurbsSurface& surface, int axis, Interval range);

}  // namespace tenon
