#include "iges/read/splines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace tenon::iges {
namespace {

/// Parameters that differ by this part of their range are the same but for rounding.
constexpr double kRounding = 1e-9;

/// The reciprocal of a span that is narrower than this could overflow, so it counts as empty.
constexpr double kNarrowestSpan = 1e-50;

void close_narrow_spans(std::vector<double>& knots) {
  for (std::size_t i = 1; i < knots.size(); ++i) {
    if (knots[i] - knots[i - 1] < kNarrowestSpan) knots[i] = knots[i - 1];
  }
}

Knots read_knots(const Record& record, Parameters& in, std::size_t count, int degree) {
  if (degree > 0 && count <= static_cast<std::size_t>(degree)) in.reject("has too few control points for its degree");
  record.require(&ReadLimits::degree, std::max(degree, 0));
  if (degree < 1 || degree > kMaxDegree) in.reject(fmt::format("has degree {}, outside 1 to {}", degree, kMaxDegree));
  Knots knots{degree, in.reals(count + degree + 1)};
  const double slack = kRounding * std::abs(knots.values.back() - knots.values.front());
  for (std::size_t i = 1; i < knots.values.size(); ++i) {
    double& knot = knots.values[i];
    if (knot < knots.values[i - 1] - slack) in.reject("has knots that are out of order");
    knot = std::max(knot, knots.values[i - 1]);
  }
  close_narrow_spans(knots.values);
  if (!(knots.range().width() > 0)) in.reject("has knots that span nothing");
  return knots;
}

/// The weights and then the points. Equal weights cancel, even the zeros that some give a polynomial spline.
std::vector<Vec4> read_control_points(Parameters& in, std::size_t count, bool polynomial) {
  const std::vector<double> values = in.reals(4 * count);
  const auto [least, most] = std::minmax_element(values.data(), values.data() + count);
  const bool equal = *least == *most && (polynomial || *least != 0);
  if (!equal && *least <= 0) in.reject("has a weight that is not positive");
  if (!equal && *most > 1e15 * *least) in.reject("has weights too unequal to compute with");
  std::vector<Vec4> points(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double* xyz = &values[count + 3 * i];
    points[i] = weighted({xyz[0], xyz[1], xyz[2]}, equal ? 1 : values[i]);
  }
  return points;
}

/// The stated part of `whole`, or all of it where the statement is missing or makes no sense.
Interval read_range(Parameters& in, Interval whole) {
  Interval range{whole.clamp(in.real(whole.min)), whole.clamp(in.real(whole.max))};
  const double slack = kRounding * whole.width();
  if (range.width() <= slack) return whole;
  if (range.min - whole.min <= slack) range.min = whole.min;
  if (whole.max - range.max <= slack) range.max = whole.max;
  return range;
}

/// Whether the end knots stand exactly degree + 1 times, and no other more than degree times.
bool is_clamped(const Knots& knots) {
  const std::vector<double>& values = knots.values;
  if (values.front() != knots.range().min || values.back() != knots.range().max) return false;
  for (int i = 1; i < knots.count(); ++i) {
    if (values[i] == values[i + knots.degree]) return false;
  }
  return true;
}

/// Cubic Bézier spans between breakpoints.
Knots read_breakpoints(Parameters& in, std::size_t spans) {
  if (spans == 0) in.reject("has no segments");
  std::vector<double> breaks = in.reals(spans + 1);
  if (!std::ranges::is_sorted(breaks)) in.reject("has breakpoints that do not ascend");
  close_narrow_spans(breaks);
  if (breaks.front() == breaks.back()) in.reject("has breakpoints that span nothing");
  return Knots::bezier_spans(3, breaks);
}

double span_width(const Knots& knots, std::size_t span) {
  return knots.values[3 * span + 4] - knots.values[3 * span + 3];
}

using Cubic = std::array<Vec3, 4>;

/// The Bézier points of the sum of c[k] s^k for s from 0 to `width`.
Cubic bezier_points(const Cubic& c, double width) {
  const Vec3 linear = c[1] * width, square = c[2] * (width * width), cube = c[3] * (width * width * width);
  return {c[0], c[0] + linear / 3, c[0] + (linear * 2 + square) / 3, c[0] + linear + square + cube};
}

/// Four coefficients, whose y and z stand `stride` and twice `stride` after their x.
Cubic cubic_at(const double* x, std::size_t stride) {
  Cubic cubic;
  for (std::size_t k = 0; k < 4; ++k) cubic[k] = {x[k], x[k + stride], x[k + 2 * stride]};
  return cubic;
}

}  // namespace

NurbsCurve read_polynomial_curve(const Record& record) {
  Parameters in = record.parameters();
  in.skip(3);
  const std::size_t spans = in.count(13);
  NurbsCurve curve{read_breakpoints(in, spans), std::vector<Vec4>(3 * spans + 1)};
  const std::vector<double> coefficients = in.reals(12 * spans);
  for (std::size_t span = 0; span < spans; ++span) {
    const Cubic points = bezier_points(cubic_at(&coefficients[12 * span], 4), span_width(curve.knots, span));
    for (std::size_t k = 0; k < 4; ++k) curve.points[3 * span + k] = weighted(points[k]);
  }
  return is_clamped(curve.knots) ? curve : restricted(curve, curve.range());
}

NurbsCurve read_spline_curve(const Record& record) {
  Parameters in = record.parameters();
  const std::size_t count = in.count(5) + 1;
  const int degree = in.integer();
  in.skip(2);
  const bool polynomial = in.integer() == 1;
  in.skip();
  NurbsCurve curve{read_knots(record, in, count, degree), read_control_points(in, count, polynomial)};
  const Interval range = read_range(in, curve.range());
  if (range != curve.range() || !is_clamped(curve.knots)) return restricted(curve, range);
  return curve;
}

NurbsSurface read_polynomial_surface(const Record& record) {
  Parameters in = record.parameters();
  in.skip(2);
  const std::size_t spans_u = in.count(48), spans_v = in.count(48 * spans_u), row = 3 * spans_u + 1;
  NurbsSurface surface{read_breakpoints(in, spans_u), read_breakpoints(in, spans_v)};
  surface.points.resize(row * (3 * spans_v + 1));
  for (std::size_t i = 0; i < spans_u; ++i) {
    for (std::size_t j = 0; j < spans_v; ++j) {
      const std::vector<double> patch = in.reals(48);
      std::array<Cubic, 4> by_power;  // of v
      for (std::size_t k = 0; k < 4; ++k)
        by_power[k] = bezier_points(cubic_at(&patch[4 * k], 16), span_width(surface.u, i));
      for (std::size_t a = 0; a < 4; ++a) {
        const Cubic column =
            bezier_points({by_power[0][a], by_power[1][a], by_power[2][a], by_power[3][a]}, span_width(surface.v, j));
        for (std::size_t b = 0; b < 4; ++b) surface.points[(3 * j + b) * row + 3 * i + a] = weighted(column[b]);
      }
    }
    in.skip(48);  // each row ends with a patch of arbitrary values
  }
  return is_clamped(surface.u) && is_clamped(surface.v) ? surface : restricted(surface, surface.domain());
}

RangedSurface read_spline_surface(const Record& record) {
  Parameters in = record.parameters();
  const std::size_t count_u = in.count(5) + 1, count_v = in.count(4 * count_u) + 1;
  const int degree_u = in.integer(), degree_v = in.integer();
  in.skip(2);
  const bool polynomial = in.integer() == 1;
  in.skip(2);
  NurbsSurface surface{read_knots(record, in, count_u, degree_u), read_knots(record, in, count_v, degree_v),
                       read_control_points(in, count_u * count_v, polynomial)};
  if (!is_clamped(surface.u) || !is_clamped(surface.v)) surface = restricted(surface, surface.domain());
  const UvBox range{read_range(in, surface.u.range()), read_range(in, surface.v.range())};
  return {std::move(surface), range};
}

}  // namespace tenon::iges
