#include "model/primitive.hpp"

#include <algorithm>
#include <initializer_list>

#include "base/overloaded.hpp"
#include "geom/flaw.hpp"
#include "geom/transform.hpp"

namespace tenon {
namespace {

using Fault = std::optional<std::string>;

/// The share of a primitive's size that a sender may get wrong.
constexpr double kSloppiness = 1e-3;

bool positive(std::initializer_list<double> sizes) { return std::ranges::all_of(sizes, is_size); }

/// Of a size that runs from `base` to `top`, and may be zero at one end.
bool tapers(double base, double top) { return base >= 0 && top >= 0 && positive({base + top}); }

Fault unless(bool sound, const char* fault) { return sound ? Fault{} : Fault{fault}; }

Box box_of(const csg::Profile& profile, const Transform& map = {}) {
  Box box;
  for (const std::vector<Arc>& loop : profile) {
    for (const Arc& arc : loop) box.add(hull_box(transformed(arc.curve, map), arc.range));
  }
  return box;
}

Box box_of(const csg::Hexahedron& solid, const Transform& map) {
  Box box;
  for (const Facet& face : faces_of(solid)) {
    for (const Vec3& corner : face.corners) box.add(map.point(corner));
  }
  return box;
}

/// The profile should lie in the plane where coordinate `normal` is zero.
Fault profile_fault(const csg::Profile& profile, int normal) {
  for (const std::vector<Arc>& loop : profile) {
    for (const Arc& arc : loop) {
      if (const Flaw flaw = flaw_of(arc)) return "its profile has " + std::string(*flaw);
    }
  }
  const Box box = box_of(profile);
  const Vec3 size = box.max - box.min;
  if (!positive({size[(normal + 1) % 3], size[(normal + 2) % 3]})) return "its profile encloses nothing";
  const double slack = kSloppiness * box.diagonal();
  if (std::max(box.max[normal], -box.min[normal]) > slack) return "its profile is not in the right plane";
  for (const std::vector<Arc>& loop : profile) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      if (!(distance(loop[i].end(), loop[(i + 1) % loop.size()].start()) <= slack)) return "its profile is not closed";
    }
  }
  return {};
}

Fault revolution_fault(const csg::Revolution& solid) {
  if (!positive({solid.angle}) || solid.angle > kTurn * (1 + kSloppiness)) return "its angle is not within one turn";
  if (Fault fault = profile_fault(solid.profile, 1)) return fault;
  const double slack = kSloppiness * box_of(solid.profile).diagonal();
  for (const std::vector<Arc>& loop : solid.profile) {
    for (const Arc& arc : loop) {
      const auto is_beyond = [&](double t) { return point_at(arc.curve, t).x < -slack; };
      if (std::ranges::any_of(flatten(arc.curve, arc.range, slack), is_beyond)) return "its profile crosses the axis";
    }
  }
  return {};
}

/// Round the image of the ellipsoid with these half axes, any of which may be zero.
Box box_of_ellipsoid(const Vec3& center, const Vec3& radii, const Transform& map) {
  Vec3 half;
  for (int i = 0; i < 3; ++i) half[i] = length(Vec3{map.x[i] * radii.x, map.y[i] * radii.y, map.z[i] * radii.z});
  return {map.point(center) - half, map.point(center) + half};
}

Box box_of(const csg::Taper& solid, const Transform& map) {
  Box box = box_of_ellipsoid({}, {solid.base_x, solid.base_y, 0}, map);
  box.add(box_of_ellipsoid({0, 0, solid.height}, {solid.top_x, solid.top_y, 0}, map));
  return box;
}

/// Round the arcs that the corners of the profile's box describe.
Box box_of(const csg::Revolution& solid, const Transform& map) {
  const Box section = box_of(solid.profile);
  Box box;
  for (const double radius : {std::max(section.min.x, 0.0), section.max.x}) {
    for (const double z : {section.min.z, section.max.z}) {
      box.add(hull_box(transformed(Ellipse{{0, 0, z}, {radius, 0, 0}, {0, radius, 0}}, map), {0, solid.angle}));
    }
  }
  return box;
}

}  // namespace

std::optional<std::string> fault_of(const csg::Primitive& primitive) {
  static constexpr const char* kNoSize =
      "one of its sizes is not positive, or is too large or too small to compute with";
  return std::visit(
      Overloaded{
          [](const csg::Wedge& s) {
            return unless(positive({s.size.x, s.size.y, s.size.z}) && tapers(s.size.x, s.top_x), kNoSize);
          },
          [](const csg::Hexahedron& s) { return unless(!faces_of(s).empty(), "its faces enclose nothing"); },
          [](const csg::Frustum& s) {
            return unless(positive({s.height}) && tapers(s.base_radius, s.top_radius), kNoSize);
          },
          [](const csg::Taper& s) {
            return unless(positive({s.height}) && tapers(s.base_x, s.top_x) && tapers(s.base_y, s.top_y), kNoSize);
          },
          [](const csg::Ball& s) {
            return unless(positive({s.radius}), s.radius > 0 ? kNoSize : "its radius is not positive");
          },
          [](const csg::Ellipsoid& s) {
            return unless(positive({s.radii.x, s.radii.y, s.radii.z}), kNoSize);
          },
          [](const csg::Ring& s) {
            return unless(positive({s.major, s.minor}), kNoSize);
          },
          [](const csg::HalfSpace&) { return Fault{}; }, [](const csg::Revolution& s) { return revolution_fault(s); },
          [](const csg::Extrusion& s) -> Fault {
            if (s.offset.z == 0) return "it has no thickness";
            return is_bounded(s.offset) && positive({std::abs(s.offset.z)}) ? profile_fault(s.profile, 2)
                                                                            : Fault{kNoSize};
          }},
      primitive);
}

std::string_view kind_of(const csg::Primitive& primitive) {
  return std::visit(
      Overloaded{[](const csg::Wedge& s) { return s.top_x == s.size.x ? "block" : "wedge"; },
                 [](const csg::Hexahedron&) { return "polyhedron"; },
                 [](const csg::Frustum& s) { return s.base_radius == s.top_radius ? "cylinder" : "cone"; },
                 [](const csg::Taper&) { return "elliptical cone"; }, [](const csg::Ball&) { return "sphere"; },
                 [](const csg::Ellipsoid&) { return "ellipsoid"; }, [](const csg::Ring&) { return "torus"; },
                 [](const csg::HalfSpace&) { return "half space"; },
                 [](const csg::Revolution&) { return "solid of revolution"; },
                 [](const csg::Extrusion&) { return "extrusion"; }},
      primitive);
}

Box hull_box(const csg::Primitive& primitive, const Transform& placement) {
  const Transform& map = placement;
  return std::visit(
      Overloaded{[&](const csg::Wedge& s) {
                   Box box;
                   for (const Vec3& corner : as_hexahedron(s).corners) box.add(map.point(corner));
                   return box;
                 },
                 [&](const csg::Frustum& s) {
                   return box_of(csg::Taper{s.height, s.base_radius, s.base_radius, s.top_radius, s.top_radius}, map);
                 },
                 [&](const csg::Ball& s) {
                   return box_of_ellipsoid({}, {s.radius, s.radius, s.radius}, map);
                 },
                 [&](const csg::Ellipsoid& s) { return box_of_ellipsoid({}, s.radii, map); },
                 [&](const csg::Ring& s) {
                   const Box circle = box_of_ellipsoid({}, {s.major, s.major, 0}, map);
                   const Box tube = box_of_ellipsoid({}, {s.minor, s.minor, s.minor}, {map.x, map.y, map.z, {}});
                   return Box{circle.min + tube.min, circle.max + tube.max};
                 },
                 [](const csg::HalfSpace&) { return kAllSpace; },
                 [&](const csg::Extrusion& s) {
                   Box box = box_of(s.profile, map);
                   box.add(box_of(s.profile, map * translation(s.offset)));
                   return box;
                 },
                 [&](const auto& s) { return box_of(s, map); }},
      primitive);
}

}  // namespace tenon
