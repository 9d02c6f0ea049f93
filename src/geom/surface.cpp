#include "geom/surface.hpp"

#include <type_traits>
#include <utility>

#include "base/overloaded.hpp"
#include "geom/sweep.hpp"
#include "geom/transform.hpp"

namespace tenon {
namespace {

constexpr Interval kEverywhere{-kInfinity, kInfinity};

/// The curve u = 0 of a surface of revolution, as (distance from the axis, 0, height).
Line profile_of(const Cylinder& s) { return {{s.radius, 0, 0}, {0, 0, 1}}; }
Line profile_of(const Cone& s) { return {{s.radius, 0, 0}, {s.slope, 0, 1}}; }
Ellipse profile_of(const Sphere& s) { return {{}, {s.radius, 0, 0}, {0, 0, s.radius}}; }
Ellipse profile_of(const Torus& s) { return {{s.major, 0, 0}, {s.minor, 0, 0}, {0, 0, s.minor}}; }

Vec3 radial(const Frame& frame, double angle) { return frame.x * std::cos(angle) + frame.y * std::sin(angle); }

/// Where du x dv vanishes, a step towards the middle of the domain finds its limit.
Vec3 spline_normal(const NurbsSurface& spline, Uv uv) {
  const UvBox domain = spline.domain();
  Vec3 normal;
  for (const double step : {0.0, 1e-6, 1e-4, 1e-2}) {
    const SurfacePoint at = spline.evaluate(uv + (domain.at(0.5, 0.5) - uv) * step);
    const Vec3 du = at.du * domain.u.width(), dv = at.dv * domain.v.width();
    normal = cross(du, dv);
    if (length(normal) > 1e-8 * (squared_length(du) + squared_length(dv))) break;
  }
  return normalized(normal);
}

TransformedSurface transformed_plane(const Plane& plane, const Transform& map) {
  const Vec3 x = map.vector(plane.frame.x), y = map.vector(plane.frame.y);
  const Frame frame = Frame::along(map.point(plane.frame.origin), cross(x, y), x);
  return {Plane{frame}, {{length(x), 0, 0}, {dot(y, frame.x), dot(y, frame.y), 0}}, map.determinant() < 0};
}

}  // namespace

SurfacePoint evaluate(const Surface& surface, Uv uv) {
  return std::visit(Overloaded{[&](const Plane& plane) {
                                 return SurfacePoint{plane.frame.point(as_vec3(uv)), plane.frame.x, plane.frame.y};
                               },
                               [&](const NurbsSurface& spline) { return spline.evaluate(uv); },
                               [&](const auto& turned) {
                                 const Frame& frame = turned.frame;
                                 const auto [at, along] = profile_of(turned).evaluate(uv.v);
                                 const Vec3 outward = radial(frame, uv.u);
                                 return SurfacePoint{frame.origin + outward * at.x + frame.z * at.z,
                                                     cross(frame.z, outward) * at.x,
                                                     outward * along.x + frame.z * along.z};
                               }},
                    surface);
}

Vec3 point_at(const Surface& surface, Uv uv) {
  if (const auto* spline = std::get_if<NurbsSurface>(&surface)) return spline->point(uv);
  return evaluate(surface, uv).point;
}

Vec3 normal_at(const Surface& surface, Uv uv) {
  return std::visit(Overloaded{[](const Plane& plane) { return plane.frame.z; },
                               [&](const NurbsSurface& spline) { return spline_normal(spline, uv); },
                               [&](const auto& turned) {
                                 const Vec3 along = normalized(profile_of(turned).evaluate(uv.v).derivative);
                                 return radial(turned.frame, uv.u) * along.z - turned.frame.z * along.x;
                               }},
                    surface);
}

UvBox domain_of(const Surface& surface) {
  UvBox domain{kEverywhere, kEverywhere};
  std::visit(Overloaded{[&](const NurbsSurface& spline) { domain = spline.domain(); },
                        [&](const Cone& cone) { (cone.slope > 0 ? domain.v.min : domain.v.max) = cone.apex_height(); },
                        [&](const Sphere&) {
                          domain.v = {-kPi / 2, kPi / 2};
                        },
                        [&](const Torus& torus) {
                          if (torus.is_ring()) return;
                          const double on_axis = std::acos(-torus.major / torus.minor);
                          domain.v = {-on_axis, on_axis};
                        },
                        [](const auto&) {}},
             surface);
  return domain;
}

const Frame* frame_of(const Surface& surface) {
  return std::visit(Overloaded{[](const NurbsSurface&) -> const Frame* { return nullptr; },
                               [](const auto& analytic) { return &analytic.frame; }},
                    surface);
}

double period_of(const Surface& surface, int axis) {
  if (axis == 0) return std::holds_alternative<Plane>(surface) || frame_of(surface) == nullptr ? 0 : kTurn;
  const auto* torus = std::get_if<Torus>(&surface);
  return torus != nullptr && torus->is_ring() ? kTurn : 0;
}

Curve iso_curve(const Surface& surface, int axis, double fixed) {
  return std::visit(
      Overloaded{
          [&](const Plane& plane) -> Curve {
            const Frame& frame = plane.frame;
            return Line{frame.origin + (axis == 0 ? frame.y : frame.x) * fixed, axis == 0 ? frame.x : frame.y};
          },
          [&](const NurbsSurface& spline) -> Curve { return iso_curve(spline, axis, fixed); },
          [&](const auto& turned) -> Curve {
            const Frame& frame = turned.frame;
            if (axis == 0) {
              const Vec3 at = profile_of(turned).point(fixed);
              return Ellipse{frame.origin + frame.z * at.z, frame.x * at.x, frame.y * at.x};
            }
            const Vec3 outward = radial(frame, fixed);
            return transformed(Curve{profile_of(turned)}, {outward, cross(frame.z, outward), frame.z, frame.origin});
          }},
      surface);
}

std::vector<double> smooth_breaks(const Surface& surface, int axis, Interval range) {
  if (const auto* spline = std::get_if<NurbsSurface>(&surface)) return spline->knots(axis).breaks(range);
  const bool round = std::holds_alternative<Sphere>(surface) || std::holds_alternative<Torus>(surface);
  if (round || period_of(surface, axis) > 0) return angle_breaks(range);
  return {range.min, range.max};
}

NurbsSurface to_nurbs(const Surface& surface, const UvBox& box) {
  if (const auto* spline = std::get_if<NurbsSurface>(&surface)) return restricted(*spline, box);
  const Frame& frame = *frame_of(surface);
  if (std::holds_alternative<Plane>(surface)) {
    NurbsSurface flat = extruded(to_nurbs(iso_curve(surface, 0, box.v.min), box.u), frame.y * box.v.width());
    flat.v = Knots::bezier(1, box.v);
    return flat;
  }
  return transposed(revolved(to_nurbs(iso_curve(surface, 1, 0), box.v), frame.origin, frame.z, box.u));
}

bool keeps_kind(const Surface& surface, const Transform& map) {
  return period_of(surface, 0) == 0 || uniform_scale(map, 1e-6);
}

TransformedSurface transformed(const Surface& surface, const Transform& map) {
  const bool mirrored = map.determinant() < 0;
  return std::visit(Overloaded{[&](const Plane& plane) { return transformed_plane(plane, map); },
                               [&](NurbsSurface spline) {
                                 for (Vec4& p : spline.points) p = transformed(p, map);
                                 return TransformedSurface{std::move(spline), {}, mirrored};
                               },
                               [&](auto turned) {
                                 // The frame stays right-handed, so a mirror makes the angle run the other way.
                                 const Frame old = turned.frame;
                                 turned.frame =
                                     Frame::along(map.point(old.origin), map.vector(old.z), map.vector(old.x));
                                 const double scale = std::cbrt(std::abs(map.determinant()));
                                 Transform parameters{.x = {mirrored ? -1.0 : 1.0, 0, 0}};
                                 if constexpr (std::is_same_v<decltype(turned), Torus>) {
                                   turned.major *= scale;
                                   turned.minor *= scale;
                                 } else {
                                   turned.radius *= scale;
                                   if constexpr (!std::is_same_v<decltype(turned), Sphere>) parameters.y.y = scale;
                                 }
                                 return TransformedSurface{turned, parameters, false};
                               }},
                    surface);
}

}  // namespace tenon
