#include "iges/write/primitives.hpp"

#include <algorithm>
#include <utility>

#include "geom/perpendicular.hpp"
#include "geom/transform.hpp"
#include "iges/write/curves.hpp"

namespace tenon::iges::out {
namespace {

/// Relative differences below this are rounding, such as a source with single precision leaves.
constexpr double kRounding = 1e-7;

bool are_alike(double a, double b) { return std::abs(a - b) <= kRounding * std::max(std::abs(a), std::abs(b)); }

bool keeps_right_angles(const Transform& map) {
  return are_perpendicular(map.x, map.y, kRounding) && are_perpendicular(map.y, map.z, kRounding) &&
         are_perpendicular(map.z, map.x, kRounding);
}

/// Whether a shape that is round about z stays so.
bool keeps_round(const Transform& map) { return keeps_right_angles(map) && are_alike(length(map.x), length(map.y)); }

/// The length of an axis, such that a rotation changes no digit of a size.
double scale_of(const Vec3& axis) { return std::abs(length(axis) - 1) < 1e-14 ? 1 : length(axis); }

Vec3 unit(const Vec3& axis) { return axis / scale_of(axis); }

Transform stretching(const Vec3& factors) { return {{factors.x, 0, 0}, {0, factors.y, 0}, {0, 0, factors.z}, {}}; }

/// The half axes of the ellipsoid with these conjugate half diameters, the longest first. Each step replaces two of
/// them by the axes of the ellipse that they span, which is Jacobi's method.
std::array<Vec3, 3> principal_axes(std::array<Vec3, 3> axes) {
  constexpr int kMostSweeps = 30;
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    for (const auto& [i, k] : {std::pair{0, 1}, {0, 2}, {1, 2}}) {
      if (are_perpendicular(axes[i], axes[k], 1e-14)) continue;
      const Ellipse section{{}, axes[i], axes[k]};
      const CurvePoint end = section.evaluate(section.major_axis_parameter());
      axes[i] = end.point;
      axes[k] = end.derivative;
    }
  }
  std::ranges::stable_sort(axes, std::greater{}, [](const Vec3& axis) { return length(axis); });
  return axes;
}

class PrimitiveWriter {
 public:
  using Result = std::optional<Entity>;

  PrimitiveWriter(Entities& entities, const Transform& map) : entities_(entities), map_(map) {}

  Result operator()(const csg::Wedge& wedge) const {
    const auto [size, top] = wedge;
    if (!keeps_right_angles(map_)) {
      const Vec3 base_end{size.x, 0, 0}, top_start{0, size.y, 0}, top_end{top, size.y, 0};
      std::vector<Arc> sides{segment({}, base_end), segment(base_end, top_end), segment(top_start, {})};
      if (top > 0) sides.insert(sides.begin() + 2, segment(top_end, top_start));
      return (*this)(csg::Extrusion{{sides}, {0, 0, size.z}});
    }
    // IGES wants the longer side at the corner, and a right-handed frame.
    if (top > size.x) return under(flip(1, size.y))(csg::Wedge{{top, size.y, size.z}, size.x});
    if (map_.determinant() < 0) return under(flip(2, size.z))(wedge);
    Parameters parameters(size.x * scale_of(map_.x), size.y * scale_of(map_.y), size.z * scale_of(map_.z));
    if (top != size.x) parameters.add(top * scale_of(map_.x));
    parameters.add(map_.origin, unit(map_.x), unit(map_.z));
    return Entity{{.type = top == size.x ? 150 : 152}, parameters};
  }

  /// Only a parallelepiped.
  Result operator()(const csg::Hexahedron& solid) const {
    constexpr Vec3 kCube[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
    const auto& corners = solid.corners;
    const Transform edges{corners[1] - corners[0], corners[3] - corners[0], corners[4] - corners[0], corners[0]};
    const double slack = kRounding * std::min({length(edges.x), length(edges.y), length(edges.z)});
    for (std::size_t i = 0; i < corners.size(); ++i) {
      if (!(distance(corners[i], edges.point(kCube[i])) < slack)) return {};
    }
    return under(edges)(csg::Wedge{{1, 1, 1}, 1});
  }

  Result operator()(const csg::Frustum& frustum) const {
    const auto [height, base, top] = frustum;
    if (!keeps_round(map_)) {
      return base == top ? (*this)(csg::Extrusion{{{circular_arc({}, base)}}, {0, 0, height}}) : std::nullopt;
    }
    if (top > base) return under(flip(2, height))(csg::Frustum{height, top, base});
    Parameters parameters(height * scale_of(map_.z), base * scale_of(map_.x));
    if (top != base) parameters.add(top * scale_of(map_.x));
    parameters.add(map_.origin, unit(map_.z));
    return Entity{{.type = top == base ? 154 : 156}, parameters};
  }

  /// Only where the two ends are similar.
  Result operator()(const csg::Taper& taper) const {
    if (!are_alike(taper.base_x * taper.top_y, taper.base_y * taper.top_x)) return {};
    const double aspect = (taper.base_y + taper.top_y) / (taper.base_x + taper.top_x);
    return under(stretching({1, aspect, 1}))(csg::Frustum{taper.height, taper.base_x, taper.top_x});
  }

  Result operator()(const csg::Ball& ball) const {
    if (!uniform_scale(map_, kRounding)) return (*this)(csg::Ellipsoid{{ball.radius, ball.radius, ball.radius}});
    return Entity{{.type = 158}, Parameters(ball.radius * scale_of(map_.x), map_.origin)};
  }

  Result operator()(const csg::Ellipsoid& ellipsoid) const {
    const Vec3& radii = ellipsoid.radii;
    const auto [x, y, z] = principal_axes({map_.x * radii.x, map_.y * radii.y, map_.z * radii.z});
    return Entity{{.type = 168},
                  Parameters(length(x), length(y), length(z), map_.origin, normalized(x), normalized(z))};
  }

  Result operator()(const csg::Ring& ring) const {
    if (ring.major > ring.minor && uniform_scale(map_, kRounding)) {
      const double scale = scale_of(map_.x);
      return Entity{{.type = 160}, Parameters(ring.major * scale, ring.minor * scale, map_.origin, unit(map_.z))};
    }
    // A tube that reaches the axis is cut there.
    const double reach = ring.major > ring.minor ? kPi : std::acos(-ring.major / ring.minor);
    std::vector<Arc> section{{Ellipse{{ring.major, 0, 0}, {ring.minor, 0, 0}, {0, 0, ring.minor}}, {-reach, reach}}};
    if (reach < kPi) section.push_back(segment(section[0].end(), section[0].start()));
    return (*this)(csg::Revolution{{section}});
  }

  Result operator()(const csg::HalfSpace& /*endless*/) const { return {}; }

  /// Form 0 where a side lies on the axis, which is then left out.
  Result operator()(const csg::Revolution& revolution) const {
    if (revolution.profile.size() != 1 || !keeps_round(map_)) return {};
    std::vector<Arc> curve = revolution.profile[0];
    const auto on_axis = std::ranges::find_if(curve, [](const Arc& arc) {
      const double slack = kRounding * distance(arc.start(), arc.end());
      return std::holds_alternative<Line>(arc.curve) && std::max(arc.start().x, arc.end().x) < slack;
    });
    const bool closed = on_axis == curve.end();
    if (!closed) {
      std::ranges::rotate(curve, on_axis + 1);
      curve.pop_back();
    }
    const Vec3 axis = unit(map_.determinant() < 0 ? -map_.z : map_.z);
    return Entity{{.type = 162, .form = closed ? 1 : 0},
                  Parameters(add_image(curve), std::min(revolution.angle / kTurn, 1.0), map_.origin, axis)};
  }

  Result operator()(const csg::Extrusion& extrusion) const {
    if (extrusion.profile.size() != 1) return {};
    const Vec3 offset = map_.vector(extrusion.offset);
    return Entity{{.type = 164}, Parameters(add_image(extrusion.profile[0]), length(offset), normalized(offset))};
  }

 private:
  PrimitiveWriter under(const Transform& inner) const { return {entities_, map_ * inner}; }

  /// Exchanges the two ends of a solid that reaches from zero to `extent` along an axis.
  static Transform flip(int axis, double extent) {
    Vec3 factors{1, 1, 1}, shift;
    factors[axis] = -1;
    shift[axis] = extent;
    return translation(shift) * stretching(factors);
  }

  Pointer add_image(std::vector<Arc> curve) const {
    for (Arc& arc : curve) arc = transformed(arc, map_);
    return add_chain(entities_, curve);
  }

  Entities& entities_;
  Transform map_;
};

}  // namespace

std::optional<Entity> primitive_entity(Entities& entities, const csg::Primitive& primitive, const Transform& map) {
  return std::visit(PrimitiveWriter(entities, map), primitive);
}

}  // namespace tenon::iges::out
