#include "sat/write/conics.hpp"

#include <algorithm>

#include "geom/closest.hpp"

namespace tenon::sat::out {

// A Bézier span of an ellipse is the image of one of a circle, whose middle weight is the cosine of half its angle.
std::optional<Arc> as_ellipse(const NurbsCurve& spline, Interval range, double tolerance) {
  if (spline.knots.degree != 2 || !is_rational(spline.points)) return std::nullopt;
  const NurbsCurve spans = bezier_form(restricted(spline, range));
  const std::vector<Vec4>& points = spans.points;
  const auto cosine_of = [&](std::size_t i) { return points[i].w / std::sqrt(points[i - 1].w * points[i + 1].w); };
  double turn = 0;
  for (std::size_t i = 1; i < points.size(); i += 2) {
    if (!(cosine_of(i) < 1 - 1e-6)) return std::nullopt;
    turn += 2 * std::acos(cosine_of(i));
  }
  const double cosine = cosine_of(1), half = std::acos(cosine), square = cosine * cosine;
  const Vec3 middle = (points[0].point() + points[2].point()) / 2;
  const Vec3 x = (points[1].point() - middle) * (cosine / (1 - square));
  const Vec3 y = (points[2].point() - middle) / std::sin(half);
  const Arc arc{Ellipse{middle - x * cosine, x, y}, {-half, std::min(turn, kTurn) - half}};

  const auto is_on_arc = [&](double t) {
    return closest_point(arc.curve, arc.range, spans.point(t)).distance <= tolerance;
  };
  const bool is_same = length(cross(x, y)) > tolerance * (length(x) + length(y)) &&
                       distance(arc.end(), points.back().point()) <= tolerance &&
                       std::ranges::all_of(subdivided(spans.knots.breaks(spans.range()), 4), is_on_arc);
  return is_same ? std::optional(arc) : std::nullopt;
}

}  // namespace tenon::sat::out
