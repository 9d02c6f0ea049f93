// Curves. Each kind keeps its parameters under any affine map.
#pragma once

#include <variant>
#include <vector>

#include "geom/nurbs.hpp"
#include "geom/vec.hpp"

namespace tenon {

/// origin + t * direction. The direction need not be a unit vector.
struct Line {
  Vec3 origin, direction;

  Vec3 point(double t) const { return origin + direction * t; }
  CurvePoint evaluate(double t) const { return {point(t), direction}; }
};

/// center + x * cos t + y * sin t: a circle where x and y are perpendicular and equally long.
struct Ellipse {
  Vec3 center, x, y;

  Vec3 point(double t) const { return center + x * std::cos(t) + y * std::sin(t); }
  CurvePoint evaluate(double t) const { return {point(t), y * std::cos(t) - x * std::sin(t)}; }
  /// To the relative `slack`.
  bool is_circle(double slack = 1e-12) const;
  /// The t at which the curve is at the end of its major axis.
  double major_axis_parameter() const;
};

using Curve = std::variant<Line, Ellipse, NurbsCurve>;

Vec3 point_at(const Curve& curve, double t);
CurvePoint evaluate(const Curve& curve, double t);

/// The stretch of a curve from range.min to range.max.
struct Arc {
  Curve curve;
  Interval range;

  Vec3 at(double fraction) const { return point_at(curve, range.at(fraction)); }
  Vec3 start() const { return at(0); }
  Vec3 end() const { return at(1); }
};

/// The straight arc from `start` to `end`, over [0, 1].
Arc segment(const Vec3& start, const Vec3& end);
/// The circular arc about frame.z, with angles counted from frame.x.
Arc circular_arc(const Frame& frame, double radius, Interval angles = {0, kTurn});
/// A whole spline.
Arc whole(NurbsCurve curve);

Curve transformed(const Curve& curve, const Transform& map);
Arc transformed(const Arc& arc, const Transform& map);

/// The curve that is at curve(scale * t + shift) at t. For an ellipse, scale must be 1 or -1.
Curve reparameterized(const Curve& curve, double scale, double shift);
/// The same points in the other order, over the same range.
Arc reversed(const Arc& arc);

/// The same points over the same range. An ellipse's parameters are kept only at the ends and middles of the spans.
NurbsCurve to_nurbs(const Curve& curve, Interval range);

/// The ends of `range`, and equal steps between them of at most `step`.
std::vector<double> angle_breaks(Interval range, double step = kPi / 2);

/// Each break, and `parts` - 1 evenly spaced parameters between each two.
std::vector<double> subdivided(const std::vector<double>& breaks, int parts);

/// The ends of `range` and parameters between them such that each piece is smooth: a spline's knots, or steps of at
/// most a quarter turn on an ellipse.
std::vector<double> smooth_breaks(const Curve& curve, Interval range);

/// Ascending parameters, the ends included, whose chords stay within `sag` of the curve and within each of which it
/// turns by no more than `angle` (corners aside).
std::vector<double> flatten(const Curve& curve, Interval range, double sag, double angle = 0.5);

/// A box that is sure to hold the arc: tight for lines and ellipses, the control hull for splines.
Box hull_box(const Curve& curve, Interval range);

/// The length, to about a part in a thousand.
double rough_length(const Curve& curve, Interval range);

}  // namespace tenon
