#include "geom/flaw.hpp"

#include <algorithm>

#include "base/overloaded.hpp"

namespace tenon {
namespace {

/// Derivatives grow with the ratio of two weights, and with the inverse of a knot span.
constexpr double kLargestWeightRatio = 1e12, kShortestSpan = 1e-40;
/// The range of a spline's knots, as a share of their size. A narrower one leaves too few parameters to halve.
constexpr double kNarrowestRange = 1e-10;
/// The share of its range by which a file's rounding may take an arc beyond the end of its spline.
constexpr double kOverhang = 1e-3;
/// Of an ellipse: how often an arc may go round, and the angle beyond which too few digits are left.
constexpr double kMostTurns = 16, kLargestAngle = 1e6;
/// Of a map: the volume of the image of a cube, as a share of the product of its sides.
constexpr double kFlattest = 1e-14;

Flaw unless(bool sound, std::string_view flaw) { return sound ? Flaw{} : Flaw{flaw}; }

Flaw flaw_of(const Knots& knots) {
  const auto& [degree, values] = knots;
  if (degree < 1 || degree > kMaxDegree) return "a spline whose degree is out of range";
  if (std::ssize(values) < 2 * (degree + 1L)) return "a spline with too few knots";
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!is_bounded(values[i])) return kUnbounded;
    const double span = i > 0 ? values[i] - values[i - 1] : 0;
    if (span < 0) return "knots that are out of order";
    if (span > 0 && span < kShortestSpan) return "knots that are too close together";
  }
  const Interval range = knots.range();
  if (range.width() < std::max(kSmallestLength, kNarrowestRange * std::max(-range.min, range.max))) {
    return "knots that are too close together";
  }
  const bool clamped = values.front() == range.min && values.back() == range.max;
  return unless(clamped && values[degree + 1] > range.min && values[knots.count() - 1] < range.max,
                "end knots that are repeated too seldom or too often");
}

Flaw flaw_of(std::span<const Vec4> points, std::size_t count) {
  if (points.size() != count) return "a spline whose control points do not suit its knots";
  Interval weights;
  for (const Vec4& point : points) {
    if (!(point.w > 0)) return "a weight that is not positive";
    const double bound = kLargestLength * point.w;
    const bool is_within = std::abs(point.x) <= bound && std::abs(point.y) <= bound && std::abs(point.z) <= bound;
    if (!is_within) return kUnbounded;  // or NaN
    weights.add(point.w);
  }
  return unless(is_size(weights.min) && is_size(weights.max) && weights.max <= kLargestWeightRatio * weights.min,
                "a weight that is too large or too small to compute with");
}

Flaw flaw_of(const Frame& frame) {
  constexpr double kSlack = 1e-4;
  if (!is_bounded(frame.origin)) return kUnbounded;
  const auto is_small = [](double defect) { return std::abs(defect) <= kSlack; };
  return unless(is_small(squared_length(frame.x) - 1) && is_small(squared_length(frame.y) - 1) &&
                    is_small(dot(frame.x, frame.y)) && is_small(distance(cross(frame.x, frame.y), frame.z)),
                "axes that do not span space");
}

Flaw flaw_over(const Line& line, Interval range) {
  return unless(is_bounded(line.origin) && is_bounded(line.direction) && is_bounded(line.point(range.min)) &&
                    is_bounded(line.point(range.max)),
                kUnbounded);
}

Flaw flaw_over(const Ellipse& ellipse, Interval range) {
  if (!is_bounded(ellipse.center) || !is_bounded(ellipse.x) || !is_bounded(ellipse.y)) return kUnbounded;
  return unless(range.width() <= kMostTurns * kTurn && std::abs(range.min) <= kLargestAngle,
                "an arc whose angles run over too many turns");
}

Flaw flaw_over(const NurbsCurve& spline, Interval range) {
  if (const Flaw flaw = flaw_of(spline)) return flaw;
  const Interval own = spline.range(), allowed = own.padded(kOverhang * own.width());
  const auto is_on_it = [&](double t) {
    return own.contains(t) || (allowed.contains(t) && is_bounded(spline.point(t)));
  };
  return unless(is_on_it(range.min) && is_on_it(range.max), "an arc that runs beyond the end of its spline");
}

}  // namespace

Flaw flaw_of(const NurbsCurve& spline) {
  if (const Flaw flaw = flaw_of(spline.knots)) return flaw;
  return flaw_of(spline.points, spline.knots.count());
}

Flaw flaw_of(const NurbsSurface& spline) {
  for (const int axis : {0, 1}) {
    if (const Flaw flaw = flaw_of(spline.knots(axis))) return flaw;
  }
  return flaw_of(spline.points, static_cast<std::size_t>(spline.u.count()) * spline.v.count());
}

Flaw flaw_of(const Arc& arc) {
  if (!is_bounded(arc.range.min) || !is_bounded(arc.range.max)) return kUnbounded;
  if (arc.range.width() < 0) return "an arc that ends before it starts";
  return std::visit([&](const auto& curve) { return flaw_over(curve, arc.range); }, arc.curve);
}

Flaw flaw_of(const Surface& surface) {
  constexpr std::string_view kRadius = "a radius that is not positive, or is too large or too small to compute with";
  if (const Frame* frame = frame_of(surface)) {
    if (const Flaw flaw = flaw_of(*frame)) return flaw;
  }
  return std::visit(
      Overloaded{[](const Plane&) { return Flaw{}; }, [](const NurbsSurface& spline) { return flaw_of(spline); },
                 [](const Cone& cone) {
                   return unless(is_bounded(cone.radius) && is_size(std::abs(cone.slope)), "a cone that has no apex");
                 },
                 [&](const Torus& torus) {
                   return unless(is_size(torus.minor) && is_size(torus.major + torus.minor), kRadius);
                 },
                 [&](const auto& round) { return unless(is_size(round.radius), kRadius); }},
      surface);
}

Flaw flaw_of(const Transform& map) {
  if (!is_bounded(map.x) || !is_bounded(map.y) || !is_bounded(map.z) || !is_bounded(map.origin)) return kUnbounded;
  const double x = length(map.x), y = length(map.y), z = length(map.z);
  return unless(std::min({x, y, z}) >= kSmallestLength && std::abs(map.determinant()) >= kFlattest * x * y * z,
                "a matrix that flattens it");
}

}  // namespace tenon
