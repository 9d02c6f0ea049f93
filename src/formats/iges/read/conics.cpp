#include "iges/read/conics.hpp"

namespace tenon::iges {
namespace {

/// Ends that are nearer than this angle are one point, written twice.
constexpr double kSameAngle = 1e-9;

/// Counter-clockwise from one angle to the other; a whole turn if they are the same.
Interval sweep(double from, double to) {
  if (from < 0) from += from > -kSameAngle ? -from : kTurn;
  double width = to - from;
  width -= kTurn * std::floor(width / kTurn);
  return {from, from + (width < kSameAngle || width > kTurn - kSameAngle ? kTurn : width)};
}

/// a x² + c y² + d x + e y + f = 0, in the coordinates of a frame that is turned to the conic's axes.
struct AlignedConic {
  Frame frame;
  double a, c, d, e, f;

  /// The same with x and y a quarter turn further.
  AlignedConic quarter_turned() const { return {{frame.origin, frame.y, -frame.x, frame.z}, c, a, e, -d, f}; }
  Frame centered() const { return {frame.point({-d / (2 * a), -e / (2 * c), 0}), frame.x, frame.y, frame.z}; }
  /// The k of a x² + c y² = k about the centre.
  double level() const { return d * d / (4 * a) + e * e / (4 * c) - f; }
};

Arc ellipse_arc(const AlignedConic& conic, const Vec3& start, const Vec3& end) {
  const Frame frame = conic.centered();
  const double rx = std::sqrt(conic.level() / conic.a), ry = std::sqrt(conic.level() / conic.c);
  const auto angle = [&](const Vec3& point) {
    const Vec3 local = frame.local_point(point);
    return std::atan2(local.y / ry, local.x / rx);
  };
  return {Ellipse{frame.origin, frame.x * rx, frame.y * ry}, sweep(angle(start), angle(end))};
}

/// One rational span, over the range of the specification's parameter t in (rx sec t, ry tan t).
Arc hyperbola_arc(AlignedConic conic, const Vec3& start, const Vec3& end) {
  if (conic.level() / conic.a < 0) conic = conic.quarter_turned();
  const Frame frame = conic.centered();
  const Vec3 from = frame.local_point(start), to = frame.local_point(end);
  const double rx = std::copysign(std::sqrt(conic.level() / conic.a), from.x);
  const double ry = std::copysign(std::sqrt(-conic.level() / conic.c), to.y - from.y);
  // With s = tan(t / 2) the point is (rx (1 + s²), 2 ry s) / (1 - s²); these are the blossoms of that.
  const Interval range{std::atan(from.y / ry), std::atan(to.y / ry)};
  const double s0 = std::tan(range.min / 2), s1 = std::tan(range.max / 2);
  const auto blossom = [&](double p, double q) {
    return weighted(frame.point(Vec3{rx * (1 + p * q), ry * (p + q), 0} / (1 - p * q)), 1 - p * q);
  };
  return whole({Knots::bezier(2, range), {blossom(s0, s0), blossom(s0, s1), blossom(s1, s1)}});
}

/// The parameter is the coordinate across the axis, negated if that makes it ascend.
Arc parabola_arc(AlignedConic conic, const Vec3& start, const Vec3& end) {
  if (std::abs(conic.a) < std::abs(conic.c)) conic = conic.quarter_turned();
  const double x0 = conic.frame.local_point(start).x, x1 = conic.frame.local_point(end).x;
  const auto blossom = [&](double p, double q) {
    const double x = (p + q) / 2;
    return weighted(conic.frame.point({x, -(conic.a * p * q + conic.d * x + conic.f) / conic.e, 0}));
  };
  const Interval range = x0 < x1 ? Interval{x0, x1} : Interval{-x0, -x1};
  return whole({Knots::bezier(2, range), {blossom(x0, x0), blossom(x0, x1), blossom(x1, x1)}});
}

}  // namespace

Arc read_circular_arc(const Record& record) {
  Parameters in = record.parameters();
  const double z = in.real();
  const Vec3 center{in.real(), in.real(), z};
  const Vec3 start = Vec3{in.real(), in.real(), z} - center, end = Vec3{in.real(), in.real(), z} - center;
  if (length(start) == 0) return segment(center, center);
  return circular_arc({center}, length(start), sweep(std::atan2(start.y, start.x), std::atan2(end.y, end.x)));
}

Arc read_conic_arc(const Record& record) {
  Parameters in = record.parameters();
  const double a = in.real(), b = in.real(), c = in.real(), d = in.real(), e = in.real(), f = in.real(), z = in.real();
  const Vec3 start{in.real(), in.real(), z}, end{in.real(), in.real(), z};

  const double tilt = b == 0 ? 0 : a == c ? kPi / 4 : std::atan(b / (a - c)) / 2;
  const double cos = std::cos(tilt), sin = std::sin(tilt);
  const AlignedConic conic{{{0, 0, z}, {cos, sin, 0}, {-sin, cos, 0}},
                           a * cos * cos + b * cos * sin + c * sin * sin,
                           a * sin * sin - b * cos * sin + c * cos * cos,
                           d * cos + e * sin,
                           e * cos - d * sin,
                           f};
  // Rounded coefficients leave a tilted parabola a little short of one.
  const double flatness = record.form() == 3 ? 1e-5 : b == 0 ? 1e-14 : 1e-10;
  const auto [small, large] = std::minmax({std::abs(conic.a), std::abs(conic.c)});
  Arc arc = small <= flatness * large ? parabola_arc(conic, start, end)
            : conic.a * conic.c > 0   ? ellipse_arc(conic, start, end)
                                      : hyperbola_arc(conic, start, end);

  if (!(arc.range.width() > 0) || !is_finite(arc.at(0.5))) record.reject("has coefficients that describe no arc");
  const double size = distance(arc.start(), arc.at(0.5)) + distance(start, end);
  if (!(distance(arc.start(), start) + distance(arc.end(), end) < size / 4))
    record.reject("has ends that are not on it");
  return arc;
}

}  // namespace tenon::iges
