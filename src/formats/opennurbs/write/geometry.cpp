#include "opennurbs/write/geometry.hpp"

namespace tenon::opennurbs {
namespace {

/// openNURBS leaves out the first and the last knot, which have no effect.
void write_knots(Encoder& out, const Knots& knots) {
  out.integer(knots.values.size() - 2);
  for (std::size_t i = 1; i + 1 < knots.values.size(); ++i) out.real(knots.values[i]);
}

void write_controls(Encoder& out, std::span<const Vec4> points, int dimension) {
  const bool rational = is_rational(points);
  out.integer(points.size());
  for (const Vec4& control : points) {
    const Vec3 p = rational ? control.xyz() : control.point();
    for (int axis = 0; axis < dimension; ++axis) out.real(p[axis]);
    if (rational) out.real(control.w);
  }
}

void write_spline_head(Encoder& out, std::span<const Vec4> points, int dimension, std::initializer_list<int> sizes) {
  out.version(1, 0);
  out.integer(dimension);
  out.integer(is_rational(points));
  for (const int size : sizes) out.integer(size);
  out.zeros(8);
  out.box({});
}

void write_line(Encoder& out, const Arc& arc) {
  out.object(Class::line, [&] {
    out.version(1, 0);
    out.point(arc.start());
    out.point(arc.end());
    out.interval(arc.range);
    out.integer(3);
  });
}

void write_circle(Encoder& out, const Ellipse& circle, Interval range) {
  const Vec3 to_start = circle.x * std::cos(range.min) + circle.y * std::sin(range.min);
  const Frame frame = Frame::along(circle.center, cross(circle.x, circle.y), to_start);
  const double radius = length(circle.x);
  out.object(Class::arc, [&] {
    out.version(1, 0);
    out.plane(frame);
    out.real(radius);
    for (const Vec3& direction : {frame.x, frame.y, -frame.x}) out.point(frame.origin + direction * radius);
    out.interval({0, std::min(range.width(), kTurn)});
    out.interval(range);
    out.integer(3);
  });
}

}  // namespace

void write_arc(Encoder& out, const Arc& arc) {
  // openNURBS takes lengths and angles below 2.3e-10 for zero, and then refuses a line or an arc, but not a spline.
  constexpr double kNearlyZero = 1e-9;
  constexpr double kRounding = 1e-12;
  const bool has_length = distance(arc.start(), arc.at(0.5)) > kNearlyZero + kRounding * length(arc.start());
  if (has_length && std::holds_alternative<Line>(arc.curve)) return write_line(out, arc);
  const auto* ellipse = std::get_if<Ellipse>(&arc.curve);
  const bool fits_a_turn = Interval{kNearlyZero, kTurn + kRounding}.contains(arc.range.width());
  if (has_length && ellipse != nullptr && ellipse->is_circle() && fits_a_turn) {
    return write_circle(out, *ellipse, arc.range);
  }
  write_spline(out, to_nurbs(arc.curve, arc.range), 3);
}

void write_spline(Encoder& out, const NurbsCurve& curve, int dimension) {
  out.object(Class::nurbs_curve, [&] {
    write_spline_head(out, curve.points, dimension, {curve.knots.degree + 1, curve.knots.count()});
    write_knots(out, curve.knots);
    write_controls(out, curve.points, dimension);
  });
}

void write_spline(Encoder& out, const NurbsSurface& surface) {
  out.object(Class::nurbs_surface, [&] {
    const Knots &u = surface.u, &v = surface.v;
    write_spline_head(out, surface.points, 3, {u.degree + 1, v.degree + 1, u.count(), v.count()});
    write_knots(out, u);
    write_knots(out, v);
    write_controls(out, transposed(surface).points, 3);
  });
}

}  // namespace tenon::opennurbs
