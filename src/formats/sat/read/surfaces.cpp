#include "sat/read/surfaces.hpp"

#include <fmt/core.h>

#include <utility>

#include "geom/sweep.hpp"
#include "geom/transform.hpp"
#include "sat/read/repetition.hpp"
#include "sat/read/words.hpp"

namespace tenon::sat::in {
namespace {

/// 1, or -1 if v runs the other way.
double read_v_sense(Fields& in) {
  if (in.accept("reversed_v")) return -1;
  return in.flag("forward_v", "reverse_v") ? -1 : 1;
}

/// On a surface that turns, the angle about the axis is v in ACIS and u in tenon.
Transform turning_chart(double u_rate, double v_sense) { return {.x = {0, u_rate, 0}, .y = {v_sense, 0, 0}}; }

SatSurface read_plane(Fields& in, const Measures& measures) {
  const Vec3 origin = measures.position(in), normal = read_direction(in), along_u = measures.position(in);
  const double rate = length(along_u);
  return {.surface = Plane{Frame::along(origin, normal, along_u)},
          .chart = {.x = {rate, 0, 0}, .y = {0, rate * read_v_sense(in), 0}}};
}

SatSurface read_cone(Fields& in, const Measures& measures) {
  Fields axis = in;
  axis.vector();
  const Ellipse base = read_ellipse(in, measures);
  const Frame frame = Frame::along(base.center, read_direction(axis), base.x);
  in.interval();
  const double sine = in.number(), cosine = in.number(), radius = length(base.x);
  if (!(std::abs(std::hypot(sine, cosine) - 1) < 1e-3)) in.reject("has a sine and a cosine of no one angle");
  if (std::abs(cosine) < 1e-12) in.reject("is flat");
  // Before version 4, neither the scale of u nor the word for its sense is there.
  Fields after_scale = in;
  after_scale.word();
  const bool has_scale = in.at_number() && (after_scale.at_number() || after_scale.peek().size() > 1);
  const double scale = has_scale ? measures.length(in) : radius;
  const double sense = in.flag("forward", "reversed") ? -1 : 1;

  SatSurface cone{Cylinder{frame, radius}, cosine < 0, turning_chart(sense * scale * std::abs(cosine), 1)};
  if (std::abs(sine) > 1e-12) cone.surface = Cone{frame, radius, sine / cosine};
  if (!base.is_circle(1e-10)) {
    const Transform narrowing{.y = {0, length(base.y) / radius, 0}};
    cone.squash = placement(frame) * narrowing * inverse(placement(frame));
  }
  return cone;
}

SatSurface read_sphere(Fields& in, const Measures& measures) {
  const Vec3 center = measures.position(in);
  const double radius = measures.length(in);
  if (std::abs(radius) < kSmallest) in.reject("has no radius");
  const Vec3 meridian = in.vector(), pole = read_direction(in);
  return {Sphere{Frame::along(center, pole, meridian), std::abs(radius)}, radius < 0,
          turning_chart(1, read_v_sense(in))};
}

SatSurface read_torus(Fields& in, const Measures& measures) {
  const Vec3 center = measures.position(in), axis = read_direction(in);
  const double major = measures.length(in), minor = measures.length(in);
  if (std::abs(minor) < kSmallest || !(major > -std::abs(minor))) in.reject("has radii that leave no surface");
  const Frame frame = Frame::along(center, axis, in.vector());
  return {Torus{frame, major, std::abs(minor)}, minor < 0, turning_chart(1, read_v_sense(in))};
}

/// Moves to the last spline surface of a subtype, outside those nested in it. The splines before it define it.
bool find_stored_surface(Fields& in) {
  std::optional<Fields> last;
  for (Fields rest = in; !rest.peek().empty(); rest.skip()) {
    if (!at_spline(rest)) continue;
    Fields degrees = rest;
    degrees.word();
    degrees.word();
    if (degrees.at_number()) last = rest;  // a curve has only one degree
  }
  if (last) in = *last;
  return last.has_value();
}

/// What a control point that a sweep makes counts for, in words; and the most points that it takes to go round.
constexpr std::uint64_t kWordsOfPoint = 8, kPointsOfTurn = 9;

/// It may be a reference within a reference, which has not been counted yet.
SatCurve read_swept_curve(Fields& in, const Measures& measures) {
  const std::string_view name = in.word();
  if (Fields ahead = in; name == "intcurve") {
    ahead.word();
    measures.repetition->add(ahead.subtype().size() / 2);
  }
  return read_curve(name, in, measures);
}

/// Version 4 stores no spline with a surface of revolution, nor with one curve swept along another. Later versions
/// may leave theirs out with the word "none". Both have exact splines.
std::optional<NurbsSurface> read_sweep(std::string_view procedure, Fields& in, const Measures& measures) {
  const bool turns = procedure == "rotsur" || procedure == "rot_spl_sur";
  if (!turns && procedure != "sumsur" && procedure != "sum_spl_sur") return std::nullopt;
  while (in.at_number()) in.word();
  const auto as_spline = [&](const SatCurve& curve, Interval range) {
    const Arc arc = curve.arc(range, in);
    return to_nurbs(arc.curve, arc.range);
  };
  const SatCurve profile = read_swept_curve(in, measures);
  const std::optional<SatCurve> path = turns ? std::nullopt : std::optional(read_swept_curve(in, measures));
  const Vec3 root = measures.position(in), axis = turns ? read_direction(in) : Vec3{};
  in.accept("none");
  const UvBox box{in.interval(), in.interval()};
  if (!std::isfinite(box.u.width() + box.v.width()) || !(box.v.width() > 0)) return std::nullopt;
  const NurbsCurve first = as_spline(profile, box.u);
  if (turns) {
    if (std::abs(box.v.min) > kMostTurns * kTurn || box.v.width() < kSmallest)
      in.reject("has angles that span nothing");
    measures.repetition->add(kWordsOfPoint * first.points.size() * kPointsOfTurn);
    return revolved(first, root, axis, {box.v.min, std::min(box.v.max, box.v.min + kTurn)});
  }

  const NurbsCurve second = as_spline(*path, box.v);
  measures.repetition->add(kWordsOfPoint * first.points.size() * second.points.size());
  NurbsSurface sum{first.knots, second.knots, {}};
  sum.points.reserve(first.points.size() * second.points.size());
  for (const Vec4& b : second.points) {
    for (const Vec4& a : first.points) sum.points.push_back(weighted(a.point() + b.point() - root, a.w * b.w));
  }
  return sum;
}

SatSurface read_spline(Fields& outer, const Measures& measures) {
  SatSurface result{.turned_over = outer.flag("forward", "reversed")};
  Fields in = outer.subtype();
  const char* const definition = in.position();
  const std::string_view procedure = in.word();
  if (find_stored_surface(in)) {
    auto [spline, closed] = read_spline_surface(in, measures);
    result.surface = std::move(spline);
    result.closed = closed;
    result.definition = definition;
    const double error = measures.length(in);
    if (!procedure.starts_with("exact")) result.approximation = {procedure, std::max(error, 0.0)};
    result.bounds = {outer.interval(), outer.interval()};
  } else if (std::optional<NurbsSurface> sweep = read_sweep(procedure, in, measures)) {
    result.bounds = sweep->domain();
    result.surface = std::move(*sweep);
    result.closed = {true, true};  // for all that is known
  } else {
    in.reject(fmt::format("is a '{}' that is stored without its spline", shown(procedure)));
  }
  return result;
}

}  // namespace

Vec3 SatSurface::point(Uv uv) const {
  uv = as_uv(chart.point(as_vec3(uv)));
  for (int axis = 0; axis < 2; ++axis) {
    if (!closed[axis]) continue;
    const Interval range = domain_of(surface)[axis];
    uv[axis] = nearest_turn(uv[axis], range.middle(), range.width());
  }
  const Vec3 on_surface = point_at(surface, uv);
  return squash ? squash->point(on_surface) : on_surface;
}

SatSurface read_surface(std::string_view name, Fields& in, const Measures& measures) {
  if (name == "plane") return read_plane(in, measures);
  if (name == "cone") return read_cone(in, measures);
  if (name == "sphere") return read_sphere(in, measures);
  if (name == "torus") return read_torus(in, measures);
  if (name != "spline") in.reject("is of a kind that tenon does not read");
  return read_spline(in, measures);
}

}  // namespace tenon::sat::in
