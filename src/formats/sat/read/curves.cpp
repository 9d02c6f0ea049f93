#include "sat/read/curves.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "sat/read/words.hpp"

namespace tenon::sat::in {
namespace {

/// Whatever its procedure, an "intcurve" starts with its spline, unless the file was saved without those.
SatCurve read_intcurve(Fields& outer, const Measures& measures) {
  const bool reversed = outer.flag("forward", "reversed");
  Fields in = outer.subtype();
  const std::string_view procedure = in.word();
  while (in.at_number()) in.word();  // its index, or the release that wrote it
  in.accept("full");
  // A helix has its definition first.
  while (procedure.starts_with("helix") && !at_spline(in) && !in.peek().empty()) in.skip();
  if (!at_spline(in)) in.reject(fmt::format("is a '{}' that is stored without its spline", shown(procedure)));
  auto [spline, closed] = read_spline_curve(in, 3, measures);
  const Interval range = spline.range();
  SatCurve curve{std::move(spline), range, closed ? range.width() : 0};
  const double error = measures.length(in);
  if (!procedure.starts_with("exact")) curve.approximation = {procedure, std::max(error, 0.0)};
  return reversed ? curve.negated() : curve;
}

SatCurve read_unbounded(std::string_view name, Fields& in, const Measures& measures) {
  constexpr Interval kEndless{-kInfinity, kInfinity};
  if (name == "ellipse") return {read_ellipse(in, measures), kEndless, kTurn};
  if (name == "intcurve") return read_intcurve(in, measures);
  if (name != "straight") in.reject("is of a kind that tenon does not read");
  const Line line{measures.position(in), measures.position(in)};
  if (!(length(line.direction) > kSmallest)) in.reject("has no direction");
  return {line, kEndless};
}

}  // namespace

SatCurve SatCurve::negated() const {
  return {reparameterized(curve, -1, 0), {-bounds.max, -bounds.min}, period, approximation};
}

Arc SatCurve::arc(Interval range, const Fields& in) const {
  if (period > 0) range.max = std::min(range.max, range.min + period * (1 + 1e-9));
  const auto* spline = std::get_if<NurbsCurve>(&curve);
  const auto is_near = [&](double t) {
    if (period > 0) return std::abs(t) <= kMostTurns * period + (spline != nullptr ? std::abs(spline->range().min) : 0);
    return spline != nullptr || (std::abs(t) <= kLargest && length(point_at(curve, t)) <= kLargest);
  };
  if (!(range.width() > 0) || !is_near(range.min) || !is_near(range.max)) {
    in.reject("has parameters that span nothing, or too much");
  }
  if (spline == nullptr) return {curve, range};
  const Interval own = spline->range(), near = own.padded(1e-9 * own.width());
  NurbsCurve turns = *spline;
  if (period > 0 && !(near.contains(range.min) && near.contains(range.max))) {
    const double start = own.min + period * std::floor(near.fraction(range.min));
    turns = rescaled(joined(std::array{*spline, *spline, *spline}), {start - period, start + 2 * period});
  }
  range = {turns.range().clamp(range.min), turns.range().clamp(range.max)};
  if (!(range.width() > 1e-12 * own.width())) in.reject("has parameters outside those of its curve");
  return whole(restricted(turns, range));
}

SatCurve read_curve(std::string_view name, Fields& in, const Measures& measures) {
  SatCurve curve = read_unbounded(name, in, measures);
  const Interval subset = in.interval();
  if (curve.period > 0 && std::isfinite(subset.width())) {
    curve.bounds = subset;
  } else if (curve.period == 0) {
    curve.bounds = {curve.bounds.clamp(subset.min), curve.bounds.clamp(subset.max)};
  }
  return curve;
}

Ellipse read_ellipse(Fields& in, const Measures& measures) {
  const Vec3 center = measures.position(in), normal = read_direction(in), major = measures.position(in);
  const Vec3 minor = cross(normal, major) * Measures{}.length(in);
  if (!(std::min(length(major), length(minor)) > kSmallest)) in.reject("has no radius");
  return {center, major, minor};
}

Vec3 read_direction(Fields& in) {
  const Vec3 direction = normalized(in.vector());
  if (!(length(direction) > 0.5)) in.reject("has a direction of no length");
  return direction;
}

}  // namespace tenon::sat::in
