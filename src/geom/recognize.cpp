// A spline that stands for a surface of revolution has circles as its iso-curves in one direction. Three points of
// one of them give the axis, and three points of the profile give the kind. Dense samples then decide.
#include "geom/recognize.hpp"

#include <algorithm>
#include <vector>

#include "geom/circle.hpp"
#include "geom/closest.hpp"

namespace tenon {
namespace {

/// Through well-spread points of a curve given over [0, 1], which may be closed.
template <class Path>
std::optional<Circumcircle> circle_along(const Path& at) {
  const Vec3 start = at(0.0), middle = at(0.5), end = at(1.0);
  if (distance(start, end) < distance(start, middle)) return circle_through(start, at(1 / 3.0), at(2 / 3.0));
  return circle_through(start, middle, end);
}

/// Enough parameters to pin down each span, unevenly spread so that no symmetry hides an error.
std::vector<double> probes(const Knots& knots, Interval range) {
  const std::vector<double> breaks = knots.breaks(range);
  const int count = breaks.size() > 16 ? 2 : knots.degree + 1;
  std::vector<double> result{range.min, range.max};
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (int k = 0; k < count; ++k) result.push_back(Interval{breaks[i - 1], breaks[i]}.at((k + 0.42) / count));
  }
  return result;
}

std::optional<RecognizedArc> as_line(const NurbsCurve& curve, Interval range, double tolerance) {
  const Vec3 start = curve.point(range.min), end = curve.point(range.max);
  if (!(distance(start, end) > 4 * tolerance)) return std::nullopt;
  double deviation = 0;
  for (const double t : probes(curve.knots, range)) {
    deviation = std::max(deviation, distance_to_segment(curve.point(t), start, end));
    if (deviation > tolerance) return std::nullopt;
  }
  return RecognizedArc{segment(start, end), deviation};
}

std::optional<RecognizedArc> as_circle(const NurbsCurve& curve, Interval range, double tolerance) {
  const auto circle = circle_along([&](double fraction) { return curve.point(range.at(fraction)); });
  if (!circle || circle->radius < 4 * tolerance) return std::nullopt;
  std::vector<double> parameters = probes(curve.knots, range);
  std::ranges::sort(parameters);
  double deviation = 0, angle = 0;
  for (const double t : parameters) {
    const Vec3 local = circle->frame.local_point(curve.point(t));
    deviation = std::max(deviation, length(Uv{length(as_uv(local)) - circle->radius, local.z}));
    const double next = nearest_turn(std::atan2(local.y, local.x), angle, kTurn);
    if (deviation > tolerance || (angle - next) * circle->radius > tolerance) return std::nullopt;
    angle = next;
  }
  if (std::abs(angle - kTurn) * circle->radius <= tolerance) angle = kTurn;
  if (angle <= 0 || angle > kTurn) return std::nullopt;
  return RecognizedArc{circular_arc(circle->frame, circle->radius, {0, angle}), deviation};
}

std::optional<RecognizedSurface> as_plane(const NurbsSurface& spline, double tolerance) {
  Vec3 normal;  // the vector area of the control net
  for (int j = 1; j < spline.v.count(); ++j) {
    for (int i = 1; i < spline.u.count(); ++i) {
      normal += cross(spline.at(i, j).point() - spline.at(i - 1, j - 1).point(),
                      spline.at(i - 1, j).point() - spline.at(i, j - 1).point());
    }
  }
  if (!(length(normal) > 0)) return std::nullopt;
  const Vec3 corner = spline.at(0, 0).point();
  Frame frame = Frame::along(corner, normal, spline.at(spline.u.count() - 1, 0).point() - corner);
  Interval heights;
  for (const Vec4& p : spline.points) heights.add(dot(p.point() - corner, frame.z));
  if (heights.width() > 2 * tolerance) return std::nullopt;
  frame.origin += frame.z * heights.middle();
  return RecognizedSurface{Plane{frame}, false, heights.width() / 2};
}

std::optional<RecognizedSurface> verified(const NurbsSurface& spline, const Surface& candidate, double tolerance) {
  const UvBox domain = spline.domain();
  const std::vector<double> us = probes(spline.u, domain.u);
  double deviation = 0;
  for (const double v : probes(spline.v, domain.v)) {
    for (const double u : us) {
      const double gap = closest_point_near(candidate, spline.point({u, v}), {}).distance;
      if (!(gap <= tolerance)) return std::nullopt;
      deviation = std::max(deviation, gap);
    }
  }
  const SurfacePoint middle = spline.evaluate(domain.at(0.47, 0.47));
  const Vec3 normal = normal_at(candidate, closest_point_near(candidate, middle.point, {}).uv);
  return RecognizedSurface{candidate, dot(normal, cross(middle.du, middle.dv)) < 0, deviation};
}

/// The surface that a profile would stand for. It is given over [0, 1] as (distance from the axis, height, 0).
template <class Path>
std::optional<Surface> candidate_for(const Frame& frame, const Path& profile, double tolerance) {
  const Vec3 start = profile(0.0), middle = profile(0.5), end = profile(1.0);
  if (distance_to_segment(middle, start, end) <= tolerance) {
    if (std::abs(end.x - start.x) <= tolerance) return Cylinder{frame, (start.x + end.x) / 2};
    const double slope = (end.x - start.x) / (end.y - start.y);
    if (!(std::abs(slope) < kLargestRadiusPerChord)) return std::nullopt;
    return Cone{frame, start.x - slope * start.y, slope};
  }
  const std::optional<Circumcircle> tube = circle_along(profile);
  if (!tube) return std::nullopt;
  Frame centered = frame;
  centered.origin += frame.z * tube->frame.origin.y;
  const double major = tube->frame.origin.x;
  if (std::abs(major) <= tolerance) return Sphere{centered, tube->radius};
  // A tube that touches the axis must do so exactly, or the point where it does is neither a pole nor a circle.
  return Torus{centered, std::abs(major - tube->radius) <= tolerance ? tube->radius : major, tube->radius};
}

/// As a surface of revolution whose parameter `axis` goes round.
std::optional<RecognizedSurface> as_turned(const NurbsSurface& spline, int axis, double tolerance) {
  if (spline.knots(axis).degree < 2) return std::nullopt;
  const auto at = [&, domain = spline.domain()](double round, double along) {
    return spline.point(axis == 0 ? domain.at(round, along) : domain.at(along, round));
  };
  std::optional<Circumcircle> widest;
  double widest_chord = 4 * tolerance;
  for (const double along : {0.0, 0.5, 1.0}) {
    const double chord = distance(at(0, along), at(0.5, along));
    if (chord <= widest_chord) continue;
    widest_chord = chord;
    widest = circle_along([&](double round) { return at(round, along); });
  }
  if (!widest) return std::nullopt;
  const auto on_profile = [&](double round, double along) {
    const Vec3 local = widest->frame.local_point(at(round, along));
    return Vec3{length(as_uv(local)), local.z, 0};
  };
  for (const double along : {0.1, 0.7}) {
    if (distance(on_profile(0.1, along), on_profile(0.6, along)) > 2 * tolerance) return std::nullopt;
  }
  const auto candidate = candidate_for(
      widest->frame, [&](double along) { return on_profile(0.5, along); }, tolerance);
  return candidate ? verified(spline, *candidate, tolerance) : std::nullopt;
}

}  // namespace

std::optional<RecognizedArc> recognize(const NurbsCurve& curve, Interval range, double tolerance) {
  if (auto line = as_line(curve, range, tolerance)) return line;
  return curve.knots.degree < 2 ? std::nullopt : as_circle(curve, range, tolerance);
}

std::optional<RecognizedSurface> recognize(const NurbsSurface& surface, double tolerance) {
  if (auto plane = as_plane(surface, tolerance)) return plane;
  if (auto turned = as_turned(surface, 0, tolerance)) return turned;
  return as_turned(surface, 1, tolerance);
}

}  // namespace tenon
