#include "heal/pcurve.hpp"

#include <algorithm>
#include <vector>

#include "geom/fit.hpp"
#include "geom/transform.hpp"

namespace tenon::heal {
namespace {

/// There is no point in following an edge more closely than it follows the surface.
constexpr double kFitErrorPerGap = 0.1;

Curve on_plane(const ArcView& arc, const Plane& plane) {
  const Transform flatten_z{.z = {}};
  return transformed(*arc.curve, flatten_z * inverse(placement(plane.frame)));
}

/// Steps short enough that each projection is a good seed for the next, and less than half a turn from it.
std::vector<double> steps_along(const ArcView& arc, const std::vector<double>& breaks) {
  const auto* spline = std::get_if<NurbsCurve>(arc.curve);
  const std::size_t spans = breaks.size() - 1;
  const std::size_t wanted = std::max<std::size_t>(4, spline != nullptr ? 2 * spline->knots.degree : 2 * spans);
  return subdivided(breaks, static_cast<int>((wanted + spans - 1) / spans));
}

/// Whether the sketch is the arc's pcurve already, parameters and all, as on the sides of an untrimmed spline.
bool is_exact(const Arc& sketch, const ArcView& arc, const std::vector<double>& steps, const Surface& surface,
              double tolerance) {
  if (!sketch.range.contains(arc.range.min) || !sketch.range.contains(arc.range.max)) return false;
  const auto agrees = [&](double t) {
    return distance(point_at(surface, as_uv(point_at(sketch.curve, t))), point_at(*arc.curve, t)) <= tolerance;
  };
  for (std::size_t i = 1; i < steps.size(); ++i) {
    if (!agrees(Interval{steps[i - 1], steps[i]}.at(0.41)) || !agrees(steps[i])) return false;
  }
  return agrees(steps[0]);
}

/// Both poles of a horn torus are one point, so the side of the domain is the one that `from` is nearer to.
double approached_side(const Chart& chart, const Pole& pole, Uv from, double tolerance) {
  double side = pole.value;
  for (const Pole& other : chart.poles) {
    const bool nearer = std::abs(from[pole.axis] - other.value) < std::abs(from[pole.axis] - side);
    if (other.axis == pole.axis && nearer && distance(other.point, pole.point) <= tolerance) side = other.value;
  }
  return side;
}

}  // namespace

SurfaceFoot Projector::closest(const Vec3& target, double good_enough) {
  if (!search_) search_.emplace(surface_);
  return search_->closest(target, good_enough);
}

SurfaceFoot Projector::first_foot(const Vec3& target, const Arc* sketch) {
  if (sketch == nullptr) return closest(target, limits_.point);
  SurfaceFoot seed{{}, kInfinity};
  const int samples = std::clamp(static_cast<int>(smooth_breaks(sketch->curve, sketch->range).size()), 5, 33) | 1;
  for (int i = 0; i < samples; ++i) {
    const Uv uv = chart_.domain.clamp(as_uv(sketch->at((i + 0.5) / samples)));
    if (const double gap = distance(point_at(surface_, uv), target); gap < seed.distance) seed = {uv, gap};
  }
  return next_foot(target, seed.uv, 10 * limits_.point);
}

SurfaceFoot Projector::next_foot(const Vec3& target, Uv seed, double expected_gap) {
  if (frame_of(surface_) != nullptr) return closest_point_near(surface_, target, seed);
  SurfaceFoot foot = closest_point_near(surface_, target, chart_.wrapped(seed));
  const auto consider = [&](const SurfaceFoot& other) {
    if (other.distance < foot.distance / 2) foot = other;
  };
  for (int axis = 0; axis < 2 && foot.distance > limits_.fit; ++axis) {
    const Interval& range = chart_.domain[axis];
    if (chart_.period[axis] == 0 || (foot.uv[axis] != range.min && foot.uv[axis] != range.max)) continue;
    Uv across_seam = foot.uv;
    across_seam[axis] = foot.uv[axis] == range.min ? range.max : range.min;
    consider(closest_point_near(surface_, target, across_seam));
  }
  if (foot.distance > std::max(4 * expected_gap, limits_.point) && searches_left_ > 0) {
    --searches_left_;
    consider(closest(target, limits_.point));
  }
  for (int axis = 0; axis < 2; ++axis) foot.uv[axis] = nearest_turn(foot.uv[axis], seed[axis], chart_.period[axis]);
  return foot;
}

Curve Projector::pcurve(const ArcView& arc, const ArcPoles& poles, const Arc* sketch) {
  if (const auto* plane = std::get_if<Plane>(&surface_)) return on_plane(arc, *plane);

  const std::vector<double> breaks = smooth_breaks(*arc.curve, arc.range);
  const std::vector<double> steps = steps_along(arc, breaks);
  if (sketch != nullptr && is_exact(*sketch, arc, steps, surface_, limits_.fit)) return sketch->curve;

  searches_left_ = 256 + 2 * steps.size();

  // Walk outwards from the middle, where no seam or pole makes the projection ambiguous.
  const std::size_t middle = steps.size() / 2, last = steps.size() - 1;
  const SurfaceFoot first = first_foot(point_at(*arc.curve, steps[middle]), sketch);
  double gap = first.distance;
  const auto project = [&](double t, Uv seed) {
    const SurfaceFoot foot = next_foot(point_at(*arc.curve, t), seed, gap);
    gap = std::max(gap, foot.distance);
    return foot.uv;
  };
  // At a pole one parameter is undefined, so it is continued from two points just before.
  const auto into_pole = [&](const Pole& pole, double t, double t_before, Uv seed) {
    const Uv far = project(t + (t_before - t) * 0.02, seed), near = project(t + (t_before - t) * 0.01, far);
    Uv uv = near * 2 - far;
    if (const int free = 1 - pole.axis; chart_.period[free] == 0) uv[free] = chart_.domain[free].clamp(uv[free]);
    uv[pole.axis] = approached_side(chart_, pole, near, limits_.point);
    return uv;
  };
  std::vector<Uv> walk(steps.size());
  walk[middle] = first.uv;
  const auto advance = [&](std::size_t to, std::size_t from, const Pole* pole) {
    walk[to] = pole != nullptr ? into_pole(*pole, steps[to], steps[from], walk[from]) : project(steps[to], walk[from]);
  };
  for (std::size_t i = middle + 1; i <= last; ++i) advance(i, i - 1, i == last ? poles.end : nullptr);
  for (std::size_t i = middle; i-- > 0;) advance(i, i + 1, i == 0 ? poles.start : nullptr);

  const auto shadow = [&](double t) {
    const std::size_t after = std::lower_bound(steps.begin(), steps.end() - 1, t) - steps.begin();
    if (steps[after] == t || after == 0) return as_vec3(walk[after]);
    const double fraction = Interval{steps[after - 1], steps[after]}.fraction(t);
    return as_vec3(project(t, walk[after - 1] + (walk[after] - walk[after - 1]) * fraction));
  };
  const auto error_in_space = [&](double, const Vec3& exact, const Vec3& approximate) {
    const SurfacePoint at = evaluate(surface_, chart_.wrapped(as_uv(exact)));
    return length(at.du * (approximate.x - exact.x)) + length(at.dv * (approximate.y - exact.y));
  };
  // A spline edge is itself a fit, good only to the digits of its file.
  const double finest = std::holds_alternative<NurbsCurve>(*arc.curve) ? 10 * limits_.fit : limits_.fit;
  const double tolerance = limits_.exact_pcurves ? finest : std::max(finest, kFitErrorPerGap * gap);
  return fit_curve(shadow, breaks, tolerance, error_in_space).curve;
}

}  // namespace tenon::heal
