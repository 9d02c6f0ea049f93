#include "iges/write/surfaces.hpp"

#include "base/overloaded.hpp"
#include "geom/row_gap.hpp"
#include "geom/transform.hpp"
#include "iges/write/curves.hpp"

namespace tenon::iges::out {
namespace {

/// How far a surface of revolution reaches beyond its face, as a fraction of the face's extent.
constexpr double kMargin = 1.0 / 64;

/// Cones that are nearer than this to a cylinder or a plane, in radians, are refused by receivers of entity 194.
constexpr double kLeastConeAngle = 1e-6;

constexpr double kDegreesPerRadian = 180 / kPi;

constexpr Transform kExchangeUv{{0, 1, 0}, {1, 0, 0}, {0, 0, 1}, {}};

Pointer add_spline(Entities& entities, const NurbsSurface& spline) {
  const UvBox domain = spline.domain();
  const bool polynomial = !is_rational(spline.points), periodic = false;
  return entities.add(
      {.type = 128},
      Parameters(spline.u.count() - 1, spline.v.count() - 1, spline.u.degree, spline.v.degree, seam_gap(spline, 0) == 0,
                 seam_gap(spline, 1) == 0, polynomial, periodic, periodic, spline.u.values, spline.v.values,
                 control_points(spline.points), domain.u.min, domain.u.max, domain.v.min, domain.v.max));
}

Pointer add_unbounded_plane(Entities& entities, const Vec3& origin, const Vec3& normal) {
  const Pointer boundary;
  const double symbol_size = 0;
  return entities.add({.type = 108}, Parameters(normal, dot(normal, origin), boundary, origin, symbol_size));
}

/// The range of parameter `axis` that is written: the face's and a margin, within the domain and within one turn.
Interval written_range(const Brep& brep, const Face& face, const UvBox& hull, int axis) {
  const Interval padded = hull[axis].padded(kMargin * hull[axis].width());
  if (const double period = period_of(face.surface, axis); period > 0 && padded.width() > period) {
    Interval tight;  // the turn must start on the seam itself, which the hull may overshoot
    for (const Uv& corner : uv_polygon(brep, face.loops[0])) tight.add(corner[axis]);
    const double start = tight.width() < period ? tight.middle() - period / 2 : tight.min;
    return {start, start + period};
  }
  const Interval domain = domain_of(face.surface)[axis];
  return {domain.clamp(padded.min), domain.clamp(padded.max)};
}

/// Entity 120 has the parameters (t, angle), so its normal is ours if the generatrix runs against v. Senders and
/// receivers differ on where t and the angle start; they agree here, since both start at zero.
WrittenSurface add_revolution(Entities& entities, const Brep& brep, const Face& face, bool turned_over) {
  const UvBox hull = uv_box(brep, face);
  const Interval u = written_range(brep, face, hull, 0), v = written_range(brep, face, hull, 1);
  const Arc meridian{iso_curve(face.surface, 1, u.min), v};
  const Frame& frame = *frame_of(face.surface);

  const double reach = std::max(distance(frame.origin, meridian.start()), distance(frame.origin, meridian.at(0.5)));
  const Pointer axis = add_curve(entities, segment(frame.origin, frame.origin + frame.z * reach));
  const Pointer generatrix = add_curve(entities, turned_over ? meridian : reversed(meridian));
  const Pointer pointer = entities.add({.type = 120}, Parameters(axis, generatrix, 0.0, std::min(u.width(), kTurn)));

  const double rate = (turned_over ? 1 : -1) / (std::holds_alternative<Line>(meridian.curve) ? v.width() : 1);
  const double v_at_start = turned_over ? v.min : v.max;
  return {pointer, Transform{{0, 1, 0}, {rate, 0, 0}, {0, 0, 1}, {-rate * v_at_start, -u.min, 0}}, {u, v}};
}

/// The point and the directions that place an analytic surface.
struct Placement {
  Pointer origin, axis, reference;
};

Placement add_placement(Entities& entities, const Frame& frame) {
  const Entity origin = point_entity(frame.origin);
  const Entry direction{.type = 123, .use = Use::definition};
  return {entities.add(origin.entry, origin.parameters), entities.add(direction, Parameters(frame.z)),
          entities.add(direction, Parameters(frame.x))};
}

/// Entity 194 widens along its axis, from a radius that is not negative.
Cone widening(Cone cone, double height_in_face) {
  if (cone.radius < 0) {
    cone.frame.origin += cone.frame.z * height_in_face;
    cone.radius = std::max(0.0, cone.radius + cone.slope * height_in_face);
  }
  if (cone.slope > 0) return cone;
  return {{cone.frame.origin, cone.frame.x, -cone.frame.y, -cone.frame.z}, cone.radius, -cone.slope};
}

/// Entities 190 to 194 and 198 differ only in their sizes. Their loops need no parameter curves, on whose meaning
/// receivers disagree.
template <class... Sizes>
WrittenSurface add_about_axis(Entities& entities, int type, const Frame& frame, Sizes... sizes) {
  const Placement at = add_placement(entities, frame);
  return {entities.add({.type = type, .form = 1}, Parameters(at.origin, at.axis, sizes..., at.reference))};
}

/// Receivers cannot tell from the edges alone which way a loop passes a pole, so such a face gets parameter curves.
/// They are in degrees, from a reference direction at which the face starts.
WrittenSurface add_sphere(Entities& entities, const Brep& brep, const Face& face, Sphere sphere) {
  std::optional<Transform> parameters;
  if (std::ranges::any_of(face.loops[0], [&](const Coedge& use) { return brep.edges[use.edge].is_pole(); })) {
    const double start = written_range(brep, face, uv_box(brep, face), 0).min;
    sphere.frame.x = sphere.frame.vector({std::cos(start), std::sin(start), 0});
    parameters = scaling(kDegreesPerRadian) * translation({-start, 0, 0});
  }
  const Placement at = add_placement(entities, sphere.frame);
  return {entities.add({.type = 196, .form = 1}, Parameters(at.origin, sphere.radius, at.axis, at.reference)),
          parameters};
}

WrittenSurface add_classic_surface(Entities& entities, const Brep& brep, const Face& face, bool turned_over) {
  if (const auto* plane = std::get_if<Plane>(&face.surface)) {
    return {add_unbounded_plane(entities, plane->frame.origin, turned_over ? -plane->frame.z : plane->frame.z), {}};
  }
  if (const auto* spline = std::get_if<NurbsSurface>(&face.surface)) {
    if (turned_over) return {add_spline(entities, transposed(*spline)), kExchangeUv, spline->domain()};
    return {add_spline(entities, *spline), Transform{}, spline->domain()};
  }
  return add_revolution(entities, brep, face, turned_over);
}

}  // namespace

WrittenSurface add_trimmable_surface(Entities& entities, const Brep& brep, const Face& face) {
  return add_classic_surface(entities, brep, face, face.reversed);
}

WrittenSurface add_brep_surface(Entities& entities, const Brep& brep, const Face& face, bool analytic) {
  const auto classic = [&] { return add_classic_surface(entities, brep, face, false); };
  if (!analytic && !std::holds_alternative<Plane>(face.surface)) return classic();
  return std::visit(
      Overloaded{
          [&](const Plane& plane) { return add_about_axis(entities, 190, plane.frame); },
          [&](const Cylinder& cylinder) { return add_about_axis(entities, 192, cylinder.frame, cylinder.radius); },
          [&](const Cone& given) {
            const Cone cone = widening(given, brep.uv_at(face.loops[0][0], 0).v);
            const double angle = std::atan(cone.slope);
            if (angle < kLeastConeAngle || angle > kPi / 2 - kLeastConeAngle) return classic();
            return add_about_axis(entities, 194, cone.frame, cone.radius, angle * kDegreesPerRadian);
          },
          [&](const Sphere& sphere) { return add_sphere(entities, brep, face, sphere); },
          [&](const Torus& torus) {
            if (!torus.is_ring()) return classic();
            return add_about_axis(entities, 198, torus.frame, torus.major, torus.minor);
          },
          [&](const NurbsSurface&) { return classic(); }},
      face.surface);
}

}  // namespace tenon::iges::out
