#include "iges/read/swept_surfaces.hpp"

#include <algorithm>

#include "geom/closest.hpp"
#include "geom/sweep.hpp"
#include "iges/read/curves.hpp"
#include "iges/read/path.hpp"
#include "iges/read/revolution.hpp"

namespace tenon::iges {
namespace {

/// Directions this near are the same to the digits that files have.
constexpr double kParallel = 1e-8;

Path read_path(const Record& owner, Parameters& in, Report& report) {
  return Path(read_curve(owner.follow(in.integer()), {}, report));
}

/// How senders count along a swept curve: as the curve does, from 0 to 1, by length, or from zero.
std::vector<Reading> readings_along(const Path& path) {
  const Interval range = path.range();
  std::vector<Reading> readings{{}, Reading::fraction_of(range), {1, range.min}};
  if (path.only<Line>() || path.only<Ellipse>()) {
    const double speed = length(path.evaluate(range.min).derivative);
    if (speed > 0) readings.push_back({1 / speed, range.min});
  }
  return readings;
}

Interval read_angles(Parameters& in) {
  constexpr double kRounding = 1e-5;
  Interval angles{in.real(), in.real(kTurn)};
  if (std::abs(angles.width()) > 1.1 * kTurn) angles = {angles.min * kDegrees.scale, angles.max * kDegrees.scale};
  if (std::abs(angles.width()) > 1.1 * kTurn || std::abs(angles.min) > 1e3) in.reject("turns by more than a full turn");
  if (angles.width() <= 0) angles.max += kTurn;
  if (angles.width() <= 0 || angles.width() > kTurn - kRounding) angles.max = angles.min + kTurn;
  return angles;
}

/// A plane from a line, or a cylinder from a circle that moves along its axis.
std::optional<Support> analytic_extrusion(const Path& profile, const Vec3& offset) {
  if (const Line* line = profile.only<Line>()) {
    const Vec3 normal = cross(line->direction, offset);
    if (normal == Vec3{}) return {};
    return Support{Plane{Frame::along(profile.at(0), normal, line->direction)}};
  }
  const Ellipse* circle = profile.only<Ellipse>();
  if (circle == nullptr || !circle->is_circle(kParallel)) return {};
  const Frame frame = Frame::along(circle->center, cross(circle->x, circle->y), circle->x);
  if (length(cross(frame.z, normalized(offset))) > kParallel) return {};
  const double height = dot(frame.z, offset);
  return Support{.surface = Cylinder{frame, length(circle->x)},
                 .turned_over = height < 0,
                 .box = UvBox{profile.range(), {std::min(height, 0.0), std::max(height, 0.0)}}};
}

/// One side of a ruled surface, as a function of the fraction of the way along it.
class Rail {
 public:
  Rail(Path path, bool by_length) : path_(std::move(path)) {
    if (by_length && !path_.only<Line>()) odometer_.emplace(path_);
  }

  const Path& path() const { return path_; }
  Vec3 at(double fraction) const {
    return odometer_ ? path_.point(odometer_->parameter_at(fraction * odometer_->total())) : path_.at(fraction);
  }
  void add_breaks(std::vector<double>& fractions) const {
    for (const double t : path_.breaks()) {
      fractions.push_back(odometer_ ? odometer_->length_at(t) / odometer_->total() : path_.range().fraction(t));
    }
  }

 private:
  Path path_;
  std::optional<Odometer> odometer_;
};

/// From 0 to 1, with every break of either rail.
std::vector<double> common_breaks(const Rail& first, const Rail& second) {
  std::vector<double> fractions, breaks{0};
  first.add_breaks(fractions);
  second.add_breaks(fractions);
  std::erase_if(fractions, [](double fraction) { return !(fraction < 1 - 1e-9); });
  std::ranges::sort(fractions);
  for (const double fraction : fractions) {
    if (fraction > breaks.back() + 1e-9) breaks.push_back(fraction);
  }
  breaks.push_back(1);
  return breaks;
}

/// Whether the sender's rulings join points that have the same parameter on the two splines.
bool rulings_agree(const std::function<Vec3(Uv)>& function, const std::vector<double>& breaks, const NurbsCurve& first,
                   const NurbsCurve& second) {
  const Curve near = first;
  const double tolerance = 1e-9 * (hull_box(first.points).diagonal() + hull_box(second.points).diagonal());
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (const double part : {0.3, 0.8}) {
      const double u = Interval{breaks[i - 1], breaks[i]}.at(part);
      const double t = closest_point_near(near, {0, 1}, function({u, 0}), u).t;
      if (distance(second.point(t), function({u, 1})) > tolerance) return false;
    }
  }
  return true;
}

}  // namespace

Support read_ruled_surface(const Record& record, Report& report) {
  Parameters in = record.parameters();
  const bool by_length = record.form() == 0;
  const Rail first(read_path(record, in, report), by_length);
  TrimLoop far_pieces = read_curve(record.follow(in.integer()), {}, report);
  if (in.integer() == 1) reverse(far_pieces);
  const Rail second(Path(far_pieces), by_length);

  const auto function = [first, second](Uv uv) { return first.at(uv.u) * (1 - uv.v) + second.at(uv.u) * uv.v; };
  const std::vector<double> breaks = common_breaks(first, second);
  const NurbsCurve near = rescaled(first.path().spline(), {0, 1}), far = rescaled(second.path().spline(), {0, 1});
  const bool comes_to_point = hull_box(near.points).diagonal() == 0;
  Support support = comes_to_point || rulings_agree(function, breaks, near, far)
                        ? spline_support(ruled(near, far), function)
                        : fitted_support(function, {breaks, {0, 1}}, record, report);
  const Interval own = first.path().range();
  support.readings[0].push_back({1 / own.width(), -own.min / own.width()});
  return support;
}

Support read_revolved_surface(const Record& record, Shape shape, Report& report) {
  Parameters in = record.parameters();
  const Path axis_line = read_path(record, in, report), profile = read_path(record, in, report);
  const Interval angles = read_angles(in);
  const Vec3 origin = axis_line.at(0), axis = normalized(axis_line.at(1) - origin);
  if (axis == Vec3{}) record.reject("has an axis of no length");

  auto function = [profile, origin, axis](Uv uv) {
    const Vec3 arm = profile.point(uv.u) - origin, along = axis * dot(arm, axis);
    return origin + along + (arm - along) * std::cos(uv.v) + cross(axis, arm) * std::sin(uv.v);
  };
  std::optional<Support> analytic =
      shape == Shape::simplest ? analytic_revolution(profile, origin, axis, angles) : std::nullopt;
  Support support = analytic ? std::move(*analytic) : spline_support(revolved(profile.spline(), origin, axis, angles));
  support.function = std::move(function);
  support.range = {profile.range(), angles};
  support.readings = {readings_along(profile), {{}, kDegrees, Reading::fraction_of(angles), {1, angles.min}}};
  return support;
}

Support read_extruded_surface(const Record& record, Shape shape, Report& report) {
  Parameters in = record.parameters();
  const Path profile = read_path(record, in, report);
  const Vec3 offset = in.point() - profile.at(0);
  if (offset == Vec3{}) record.reject("is extruded by nothing");

  std::optional<Support> analytic = shape == Shape::simplest ? analytic_extrusion(profile, offset) : std::nullopt;
  Support support = analytic ? std::move(*analytic) : spline_support(extruded(profile.spline(), offset));
  if (analytic || !profile.spline_keeps_parameters()) {
    support.function = [profile, offset](Uv uv) { return profile.point(uv.u) + offset * uv.v; };
  }
  support.range = {profile.range(), {0, 1}};
  support.readings = {readings_along(profile), {{}, {1 / length(offset)}}};
  std::swap(support.readings[0][0], support.readings[0][1]);  // here the specification counts from 0 to 1
  return support;
}

}  // namespace tenon::iges
