#include "iges/write/curves.hpp"

#include <algorithm>

#include "base/overloaded.hpp"
#include "geom/transform.hpp"

namespace tenon::iges::out {
namespace {

/// Relative differences below this are rounding.
constexpr double kRounding = 1e-12;

bool is_whole_turn(Interval angles) { return angles.width() >= kTurn * (1 - kRounding); }

/// The x and y of both ends of an arc of the ellipse with half axes `a` and `b`.
Parameters arc_ends(double a, double b, Interval angles) {
  const double last = is_whole_turn(angles) ? angles.min : angles.max;
  return Parameters(a * std::cos(angles.min), b * std::sin(angles.min), a * std::cos(last), b * std::sin(last));
}

/// The matrix from the plane z = 0, in which IGES defines conics, to that of the ellipse; x goes to its point at `t`.
Pointer add_conic_plane(Entities& entities, const Ellipse& ellipse, double t) {
  const Ellipse about_origin{{}, ellipse.x, ellipse.y};
  const Vec3 x = normalized(about_origin.point(t)), z = normalized(cross(ellipse.x, ellipse.y));
  return add_matrix_unless_identity(entities, {x, cross(z, x), z, ellipse.center});
}

Entity circle_entity(Entities& entities, const Ellipse& circle, Interval angles) {
  const double radius = length(circle.x), height = 0, center = 0;
  return {{.type = 100, .transform = add_conic_plane(entities, circle, angles.min)},
          Parameters(height, center, center, arc_ends(radius, radius, {0, angles.width()}))};
}

/// In standard position. The equation is scaled so that its coefficients have the product 1 at any size, since
/// receivers compare them with fixed thresholds.
Entity ellipse_entity(Entities& entities, const Ellipse& ellipse, Interval angles) {
  const double major = ellipse.major_axis_parameter(), height = 0;
  const CurvePoint axes = Ellipse{{}, ellipse.x, ellipse.y}.evaluate(major);
  const double a = length(axes.point), b = length(axes.derivative);
  return {{.type = 104, .form = 1, .transform = add_conic_plane(entities, ellipse, major)},
          Parameters(b / a, 0.0, a / b, 0.0, 0.0, -a * b, height,
                     arc_ends(a, b, {angles.min - major, angles.max - major}))};
}

Entity spline_entity(const NurbsCurve& spline) {
  const bool flat = std::ranges::all_of(spline.points, [](const Vec4& point) { return point.z == 0; });
  const bool closed = spline.points.front().point() == spline.points.back().point();
  const bool polynomial = !is_rational(spline.points), periodic = false;
  return {
      {.type = 126},
      Parameters(spline.knots.count() - 1, spline.knots.degree, flat, closed, polynomial, periodic, spline.knots.values,
                 control_points(spline.points), spline.range().min, spline.range().max, Vec3{0, 0, flat ? 1.0 : 0.0})};
}

Pointer add(Entities& entities, Entity entity, Use use) {
  entity.entry.use = use;
  return entities.add(entity.entry, entity.parameters);
}

}  // namespace

Entity point_entity(const Vec3& position) {
  const Pointer symbol;
  return {{.type = 116}, Parameters(position, symbol)};
}

Pointer add_matrix(Entities& entities, const Transform& map) {
  Parameters rows;
  for (int axis = 0; axis < 3; ++axis) rows.add(map.x[axis], map.y[axis], map.z[axis], map.origin[axis]);
  return entities.add({.type = 124, .form = map.determinant() < 0 ? 1 : 0, .dependence = Dependence::none}, rows);
}

Pointer add_matrix_unless_identity(Entities& entities, const Transform& map) {
  return map == Transform{} ? Pointer{} : add_matrix(entities, map);
}

Entity curve_entity(Entities& entities, const Arc& arc) {
  return std::visit(Overloaded{[&](const Line&) {
                                 return Entity{{.type = 110}, Parameters(arc.start(), arc.end())};
                               },
                               [&](const Ellipse& ellipse) {
                                 return ellipse.is_circle() ? circle_entity(entities, ellipse, arc.range)
                                                            : ellipse_entity(entities, ellipse, arc.range);
                               },
                               [&](const NurbsCurve& spline) {
                                 return arc.range == spline.range() ? spline_entity(spline)
                                                                    : spline_entity(restricted(spline, arc.range));
                               }},
                    arc.curve);
}

Entity chain_entity(Entities& entities, std::span<const Arc> arcs, Use use) {
  if (arcs.size() == 1) return curve_entity(entities, arcs[0]);
  Parameters pieces(arcs.size());
  for (const Arc& arc : arcs) pieces.add(add_curve(entities, arc, use));
  return {{.type = 102}, pieces};
}

Pointer add_curve(Entities& entities, const Arc& arc, Use use) {
  return add(entities, curve_entity(entities, arc), use);
}

Pointer add_chain(Entities& entities, std::span<const Arc> arcs, Use use) {
  return add(entities, chain_entity(entities, arcs, use), use);
}

Parameters control_points(std::span<const Vec4> points) {
  Parameters parameters;
  for (const Vec4& point : points) parameters.add(point.w);
  for (const Vec4& point : points) parameters.add(point.point());
  return parameters;
}

const Ellipse* whole_conic(const Brep& brep, const Edge& edge) {
  return edge.is_pole() || edge.start != edge.end ? nullptr : std::get_if<Ellipse>(&brep.curves[edge.curve]);
}

std::vector<Interval> halved_if(bool halve, Interval range) {
  if (!halve) return {range};
  return {{range.min, range.middle()}, {range.middle(), range.max}};
}

}  // namespace tenon::iges::out
