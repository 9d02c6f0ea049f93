#include "geom/curve.hpp"

#include <algorithm>
#include <utility>

#include "base/overloaded.hpp"

namespace tenon {
namespace {

NurbsCurve ellipse_to_nurbs(const Ellipse& ellipse, Interval range) {
  const std::vector<double> breaks = angle_breaks(range);
  NurbsCurve curve{{2, {range.min, range.min, range.min}}, {weighted(ellipse.point(range.min))}};
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const Interval span{breaks[i - 1], breaks[i]};
    const double weight = std::cos(span.width() / 2);
    const Vec3 outward = ellipse.x * std::cos(span.middle()) + ellipse.y * std::sin(span.middle());
    curve.points.push_back(weighted(ellipse.center + outward / weight, weight));
    curve.points.push_back(weighted(ellipse.point(span.max)));
    curve.knots.values.insert(curve.knots.values.end(), 2, span.max);
  }
  curve.knots.values.push_back(range.max);
  return curve;
}

/// Adds the parameters after span.min, up to span.max, halving until each chord is good enough. It looks at the
/// quarter points too, since the middle of an S lies on its chord.
struct Flattener {
  const NurbsCurve& curve;
  double sag, angle;
  std::vector<double>& parameters;
  std::size_t most;  ///< Beyond so many parameters, the curve is taken for noise, and a span gets four chords at most.

  void add(Interval span, const Vec3& start, const Vec3& middle, const Vec3& end, int depth) const {
    const Vec3 early = curve.point(span.at(0.25)), late = curve.point(span.at(0.75));
    double bulge = 0;
    for (const Vec3& p : {early, middle, late}) bulge = std::max(bulge, distance_to_segment(p, start, end));
    // An arc that turns by `angle` bulges by an eighth of that, times its chord. Bulges far below the sag are noise.
    const bool straight = 8 * bulge <= angle * distance(start, end) || bulge <= 1e-3 * std::min(sag, noise_scale());
    const int deepest = parameters.size() < most ? 14 : 2;
    if (depth >= deepest || (1.1 * bulge <= sag && straight)) return parameters.push_back(span.max);
    add({span.min, span.middle()}, start, early, middle, depth + 1);
    add({span.middle(), span.max}, middle, late, end, depth + 1);
  }

  double noise_scale() const {
    return 1e-6 * (length(curve.points.front().point()) + length(curve.points.back().point()));
  }
};

}  // namespace

bool Ellipse::is_circle(double slack) const {
  const double square = squared_length(x);
  return std::abs(squared_length(y) - square) <= 2 * slack * square && std::abs(dot(x, y)) <= 2 * slack * square;
}

double Ellipse::major_axis_parameter() const {
  return std::atan2(2 * dot(x, y), squared_length(x) - squared_length(y)) / 2;
}

Vec3 point_at(const Curve& curve, double t) {
  return std::visit([t](const auto& kind) { return kind.point(t); }, curve);
}

CurvePoint evaluate(const Curve& curve, double t) {
  return std::visit([t](const auto& kind) { return kind.evaluate(t); }, curve);
}

Arc segment(const Vec3& start, const Vec3& end) { return {Line{start, end - start}, {0, 1}}; }

Arc circular_arc(const Frame& frame, double radius, Interval angles) {
  return {Ellipse{frame.origin, frame.x * radius, frame.y * radius}, angles};
}

Arc whole(NurbsCurve curve) {
  const Interval range = curve.range();
  return {std::move(curve), range};
}

Curve transformed(const Curve& curve, const Transform& map) {
  return std::visit(Overloaded{[&](const Line& line) -> Curve {
                                 return Line{map.point(line.origin), map.vector(line.direction)};
                               },
                               [&](const Ellipse& e) -> Curve {
                                 return Ellipse{map.point(e.center), map.vector(e.x), map.vector(e.y)};
                               },
                               [&](NurbsCurve spline) -> Curve {
                                 for (Vec4& p : spline.points) p = transformed(p, map);
                                 return spline;
                               }},
                    curve);
}

Arc transformed(const Arc& arc, const Transform& map) { return {transformed(arc.curve, map), arc.range}; }

Curve reparameterized(const Curve& curve, double scale, double shift) {
  return std::visit(Overloaded{[&](const Line& line) -> Curve {
                                 return Line{line.point(shift), line.direction * scale};
                               },
                               [&](const Ellipse& e) -> Curve {
                                 const double c = std::cos(shift), s = std::sin(shift);
                                 return Ellipse{e.center, e.x * c + e.y * s, (e.y * c - e.x * s) * scale};
                               },
                               [&](NurbsCurve spline) -> Curve {
                                 for (double& knot : spline.knots.values) knot = (knot - shift) / scale;
                                 if (scale < 0) {
                                   std::ranges::reverse(spline.knots.values);
                                   std::ranges::reverse(spline.points);
                                 }
                                 return spline;
                               }},
                    curve);
}

Arc reversed(const Arc& arc) { return {reparameterized(arc.curve, -1, arc.range.min + arc.range.max), arc.range}; }

NurbsCurve to_nurbs(const Curve& curve, Interval range) {
  return std::visit(Overloaded{[&](const Line& line) {
                                 return NurbsCurve{Knots::bezier(1, range),
                                                   {weighted(line.point(range.min)), weighted(line.point(range.max))}};
                               },
                               [&](const Ellipse& ellipse) { return ellipse_to_nurbs(ellipse, range); },
                               [&](const NurbsCurve& spline) { return restricted(spline, range); }},
                    curve);
}

std::vector<double> angle_breaks(Interval range, double step) {
  const double wanted = std::ceil(range.width() / step - 1e-6);
  const int count = wanted > 1 ? static_cast<int>(std::min(wanted, 65536.0)) : 1;
  std::vector<double> breaks(count + 1);
  for (int i = 0; i <= count; ++i) breaks[i] = range.at(static_cast<double>(i) / count);
  return breaks;
}

std::vector<double> subdivided(const std::vector<double>& breaks, int parts) {
  std::vector<double> result{breaks.front()};
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (int k = 1; k <= parts; ++k) result.push_back(Interval{breaks[i - 1], breaks[i]}.at(1.0 * k / parts));
  }
  return result;
}

std::vector<double> smooth_breaks(const Curve& curve, Interval range) {
  if (const auto* spline = std::get_if<NurbsCurve>(&curve)) return spline->knots.breaks(range);
  if (std::holds_alternative<Ellipse>(curve)) return angle_breaks(range);
  return {range.min, range.max};
}

std::vector<double> flatten(const Curve& curve, Interval range, double sag, double angle) {
  if (const auto* ellipse = std::get_if<Ellipse>(&curve)) {
    const double major = length(ellipse->point(ellipse->major_axis_parameter()) - ellipse->center);
    const double minor = length(cross(ellipse->x, ellipse->y)) / major;
    const double for_angle = angle * std::max(minor / major, 0.05);  // it turns fastest at the ends of the major axis
    return angle_breaks(range, std::min({kPi / 2, std::sqrt(8 * sag / major), for_angle}));
  }
  std::vector<double> breaks = smooth_breaks(curve, range);
  const auto* spline = std::get_if<NurbsCurve>(&curve);
  if (spline == nullptr || spline->knots.degree == 1) return breaks;
  std::vector<double> parameters{range.min};
  const Flattener flattener{*spline, sag, angle, parameters, 16384 + 64 * breaks.size()};
  Vec3 start = spline->point(range.min);
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const Interval span{breaks[i - 1], breaks[i]};
    const Vec3 end = spline->point(span.max);
    flattener.add(span, start, spline->point(span.middle()), end, 0);
    start = end;
  }
  return parameters;
}

Box hull_box(const Curve& curve, Interval range) {
  if (const auto* spline = std::get_if<NurbsCurve>(&curve)) {
    const Interval inner = spline->range().padded(-1e-9 * spline->range().width());
    const bool is_whole = range.min <= inner.min && range.max >= inner.max;
    const bool is_piece = std::min(range.max, inner.max) > std::max(range.min, inner.min);
    return is_piece && !is_whole ? hull_box(restricted(*spline, range).points) : hull_box(spline->points);
  }
  Box box;
  box.add(point_at(curve, range.min));
  box.add(point_at(curve, range.max));
  if (const auto* ellipse = std::get_if<Ellipse>(&curve)) {
    for (int axis = 0; axis < 3; ++axis) {
      const double peak = std::atan2(ellipse->y[axis], ellipse->x[axis]);
      const double reach = std::sqrt(ellipse->x[axis] * ellipse->x[axis] + ellipse->y[axis] * ellipse->y[axis]);
      if (range.contains(nearest_turn(peak, range.middle(), kTurn))) box.max[axis] = ellipse->center[axis] + reach;
      if (range.contains(nearest_turn(peak + kPi, range.middle(), kTurn)))
        box.min[axis] = ellipse->center[axis] - reach;
    }
  }
  return box;
}

double rough_length(const Curve& curve, Interval range) {
  if (const auto* line = std::get_if<Line>(&curve)) return length(line->direction) * range.width();
  const std::vector<double> breaks = smooth_breaks(curve, range);
  const int panels = breaks.size() < 5 ? 3 : 1;
  double sum = 0;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const double width = (breaks[i] - breaks[i - 1]) / panels;
    for (int panel = 0; panel < panels; ++panel) {
      for (const double node : {0.5 - 0.5 / std::numbers::sqrt3, 0.5 + 0.5 / std::numbers::sqrt3}) {  // two-point Gauss
        sum += length(evaluate(curve, breaks[i - 1] + (panel + node) * width).derivative) * width / 2;
      }
    }
  }
  return sum;
}

}  // namespace tenon
