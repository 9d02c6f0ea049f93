#include "brlcad/write/primitives.hpp"

#include <algorithm>
#include <utility>

#include "base/overloaded.hpp"
#include "base/parallel_gather.hpp"
#include "brlcad/syntax/bytes.hpp"
#include "brlcad/syntax/combination.hpp"
#include "geom/perpendicular.hpp"
#include "geom/transform.hpp"
#include "model/mesh_output.hpp"
#include "model/primitive.hpp"
#include "model/used_values.hpp"

namespace tenon::brlcad {
namespace {

constexpr double kRounding = 1e-12;

using Result = std::optional<Native>;

Native of_vectors(Kind kind, std::initializer_list<Vec3> vectors) {
  Encoder out;
  for (const Vec3& vector : vectors) out.vector(vector);
  return {kind, std::move(out.bytes)};
}

/// Turns two conjugate half diameters of an ellipse into its half axes.
void make_perpendicular(Vec3& a, Vec3& b) {
  if (are_perpendicular(a, b, kRounding)) return;
  const CurvePoint axes = Ellipse{{}, a, b}.evaluate(std::atan2(2 * dot(a, b), dot(a, a) - dot(b, b)) / 2);
  a = axes.point;
  b = axes.derivative;
}

Native arb8(const csg::Hexahedron& solid, const Transform& map) {
  Encoder out;
  for (const Vec3& corner : solid.corners) out.vector(map.point(corner));
  return {Kind::arb8, std::move(out.bytes)};
}

/// Its axes must be perpendicular, and parallel at the two ends; and its base must have an area.
Result tgc(csg::Taper solid, Transform map) {
  if (solid.base_x * solid.base_y == 0) {
    map = map * Transform{.z = {0, 0, -1}, .origin = {0, 0, solid.height}};
    solid = {solid.height, solid.top_x, solid.top_y, solid.base_x, solid.base_y};
  }
  if (solid.base_x * solid.base_y == 0) return {};
  Vec3 a = map.x * solid.base_x, b = map.y * solid.base_y;
  const Vec3 rise = map.z * solid.height;
  const double along_a = solid.top_x / solid.base_x, along_b = solid.top_y / solid.base_y;
  if (std::abs(along_a - along_b) <= kRounding * along_a) make_perpendicular(a, b);
  if (!are_perpendicular(a, b, kMatrixSlack)) return {};
  if (dot(cross(a, b), rise) < 0) b = -b;
  return of_vectors(Kind::tgc, {map.origin, rise, a, b, a * along_a, b * along_b});
}

/// Jacobi's rotations make any three conjugate half diameters perpendicular in a few sweeps.
Native ell(const Vec3& radii, const Transform& map) {
  Vec3 a = map.x * radii.x, b = map.y * radii.y, c = map.z * radii.z;
  for (int sweep = 0; sweep < 12; ++sweep) {
    make_perpendicular(a, b);
    make_perpendicular(b, c);
    make_perpendicular(c, a);
  }
  return of_vectors(Kind::ell, {map.origin, a, b, dot(cross(a, b), c) < 0 ? -c : c});
}

Result tor(const csg::Ring& solid, const Transform& map) {
  const std::optional<double> scale = uniform_scale(map, kMatrixSlack);
  if (!scale || solid.minor > solid.major) return {};
  Encoder out;
  out.vector(map.origin).vector(normalized(map.z)).real(solid.major * *scale).real(solid.minor * *scale);
  return Native{Kind::tor, std::move(out.bytes)};
}

Native half(const Transform& map) {
  const Vec3 normal = transformed_normal(map, {0, 0, 1});
  return {Kind::half, Encoder().vector(normal).real(dot(normal, map.origin)).bytes};
}

/// The ellipse that is the whole profile, if one is.
const Ellipse* lone_ellipse(const csg::Profile& profile) {
  if (profile.size() != 1 || profile[0].size() != 1) return nullptr;
  return std::get_if<Ellipse>(&profile[0][0].curve);
}

Result turned_circle(const csg::Revolution& solid, const Transform& map) {
  const Ellipse* section = lone_ellipse(solid.profile);
  if (section == nullptr || !section->is_circle() || solid.angle < kTurn) return {};
  return tor({section->center.x, length(section->x)}, map * translation({0, 0, section->center.z}));
}

Result moved_ellipse(const csg::Extrusion& solid, const Transform& map) {
  const Ellipse* section = lone_ellipse(solid.profile);
  if (section == nullptr) return {};
  return tgc({1, 1, 1, 1, 1}, map * Transform{section->x, section->y, solid.offset, section->center});
}

}  // namespace

std::optional<Native> as_simple(const csg::Primitive& primitive, const Transform& map) {
  return std::visit(Overloaded{[&](const csg::Wedge& s) -> Result { return arb8(as_hexahedron(s), map); },
                               [&](const csg::Hexahedron& s) -> Result { return arb8(s, map); },
                               [&](const csg::Frustum& s) {
                                 return tgc({s.height, s.base_radius, s.base_radius, s.top_radius, s.top_radius}, map);
                               },
                               [&](const csg::Taper& s) { return tgc(s, map); },
                               [&](const csg::Ball& s) -> Result {
                                 return ell({s.radius, s.radius, s.radius}, map);
                               },
                               [&](const csg::Ellipsoid& s) -> Result { return ell(s.radii, map); },
                               [&](const csg::Ring& s) { return tor(s, map); },
                               [&](const csg::HalfSpace&) -> Result { return half(map); },
                               [&](const csg::Revolution& s) { return turned_circle(s, map); },
                               [&](const csg::Extrusion& s) { return moved_ellipse(s, map); }},
                    primitive);
}

std::string bot_body(const TriangleMesh& mesh, const TriangleMesh::Body& body, const Transform& map) {
  const std::span all = triangles_of(mesh, patches_of(mesh, body));
  const UsedValues used = Renumbering()(all);
  Encoder out;
  out.integer(used.old_indices.size()).integer(all.size());
  out.integer(static_cast<unsigned>(BotOrientation::counter_clockwise), 1);
  out.integer(static_cast<unsigned>(body.solid ? BotMode::solid : BotMode::surface), 1).integer(0, 1);
  bulk_reserve(out.bytes, out.bytes.size() + used.old_indices.size() * sizeof(Vec3) + all.size_bytes());
  const auto add_each = [&](const auto& items, const auto& encode) {
    parallel_blocks_in_order(items.size(), kItemsInTask, [&](std::size_t begin, std::size_t end) -> Turn {
      Encoder own;
      for (std::size_t i = begin; i < end; ++i) encode(items[i], own);
      return [&out, bytes = std::move(own.bytes)] { out.bytes += bytes; };
    });
  };
  add_each(used.old_indices, [&](std::uint32_t index, Encoder& own) { own.vector(map.point(mesh.points[index])); });
  add_each(used.triangles, [mirrored = map.determinant() < 0](const TriangleMesh::Triangle& triangle, Encoder& own) {
    for (const std::uint32_t corner : outward(triangle, mirrored)) own.integer(corner);
  });
  return std::move(out.bytes);
}

}  // namespace tenon::brlcad
