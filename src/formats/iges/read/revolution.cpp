#include "iges/read/revolution.hpp"

#include <algorithm>

#include "geom/closest.hpp"

namespace tenon::iges {
namespace {

/// How far from the analytic surface the profile may be, as a part of the surface's size: files have about ten digits.
constexpr double kRounding = 1e-7;
constexpr int kSamples = 7;

/// The profile, seen in the half plane that holds its point furthest from the axis.
struct Meridian {
  Frame frame;
  std::array<Vec3, kSamples> points;  ///< In space.
  int widest = 1;                     ///< The inner sample furthest from the axis.
  double tolerance = 0;

  Meridian(const Path& profile, const Vec3& origin, const Vec3& axis) {
    const auto radius = [&](int i) { return length(cross(axis, points[i] - origin)); };
    Box extent;
    for (int i = 0; i < kSamples; ++i) extent.add(points[i] = profile.at(fraction(i)));
    for (int i = 2; i + 1 < kSamples; ++i) {
      if (radius(i) > radius(widest)) widest = i;
    }
    const Vec3 foot = origin + axis * dot(points[widest] - origin, axis);
    frame = Frame::along(foot, axis, points[widest] - foot);
    tolerance = kRounding * (extent.diagonal() + radius(widest));
  }

  static double fraction(int sample) { return sample / (kSamples - 1.0); }
  Frame at_height(double z) const { return {frame.point({0, 0, z}), frame.x, frame.y, frame.z}; }

  bool lies_on(const Surface& surface) const {
    return std::ranges::all_of(points,
                               [&](const Vec3& p) { return closest_point_near(surface, p, {}).distance <= tolerance; });
  }
  /// Whether the profile keeps to its half plane, so that the surface's u is the sender's angle.
  bool is_flat() const {
    return std::ranges::all_of(points, [&](const Vec3& p) {
      const Vec3 local = frame.local_point(p);
      return std::abs(local.y) <= tolerance && local.x >= -tolerance;
    });
  }
};

/// What the profile may sweep, the simplest first.
std::vector<Surface> candidates(const Path& profile, const Meridian& meridian) {
  const Frame& frame = meridian.frame;
  const double radius = frame.local_point(meridian.points[meridian.widest]).x;
  if (radius <= meridian.tolerance) return {};
  if (const Line* line = profile.only<Line>()) {
    const Vec3 direction = frame.local_vector(line->direction);
    if (direction.z == 0) return {Plane{frame}};
    return {Plane{frame}, Cylinder{frame, radius}, Cone{frame, radius, direction.x / direction.z}};
  }
  const Ellipse* circle = profile.only<Ellipse>();
  if (circle == nullptr || !circle->is_circle(kRounding)) return {};
  const Vec3 center = frame.local_point(circle->center);
  const Frame level = meridian.at_height(center.z);
  return {Sphere{level, length(circle->x)}, Torus{level, center.x, length(circle->x)}};
}

/// The values of v that a flat profile passes through.
Interval heights_of(const Meridian& meridian, const Surface& surface) {
  Interval heights;
  Uv uv;
  for (const Vec3& point : meridian.points) {
    uv = closest_point_near(surface, point, {0, uv.v}).uv;
    heights.add(uv.v);
  }
  return heights;
}

/// The middle of what the box leaves of a sphere or a torus, if that is wide enough not to be reached by a trim that
/// overshoots.
std::optional<Vec3> point_outside(const Surface& surface, const UvBox& box) {
  constexpr double kMargin = 0.2;
  if (!std::holds_alternative<Sphere>(surface) && !std::holds_alternative<Torus>(surface)) return {};
  const Uv middle = box.at(0.5, 0.5);
  if (box.u.width() < kTurn - kMargin) return point_at(surface, {middle.u + kPi, middle.v});
  const Interval whole = period_of(surface, 1) > 0 ? Interval{box.v.min, box.v.min + kTurn} : domain_of(surface).v;
  for (const Interval rest : {Interval{whole.min, box.v.min}, Interval{box.v.max, whole.max}}) {
    if (rest.width() > kMargin) return point_at(surface, {middle.u, rest.middle()});
  }
  return {};
}

}  // namespace

std::optional<Support> analytic_revolution(const Path& profile, const Vec3& origin, const Vec3& axis, Interval angles) {
  const Meridian meridian(profile, origin, axis);
  for (const Surface& surface : candidates(profile, meridian)) {
    if (!meridian.lies_on(surface)) continue;
    const CurvePoint widest = profile.evaluate(profile.range().at(Meridian::fraction(meridian.widest)));
    const Vec3 normal = normal_at(surface, closest_point_near(surface, widest.point, {}).uv);
    Support support{surface, dot(normal, cross(widest.derivative, meridian.frame.y)) < 0};
    if (!std::holds_alternative<Plane>(surface) && meridian.is_flat()) {
      support.box = {angles, heights_of(meridian, surface)};
      support.outside = point_outside(surface, *support.box);
    }
    return support;
  }
  return {};
}

}  // namespace tenon::iges
