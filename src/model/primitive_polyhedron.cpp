// The primitives that have only flat faces.
#include <algorithm>

#include "geom/flaw.hpp"
#include "model/primitive.hpp"

namespace tenon {
namespace {

/// As shares of the solid's size: what rounding leaves of nothing, and what single precision leaves of a flat face.
constexpr double kNothing = 1e-12, kFlat = 1e-6;

double size_of(const csg::Hexahedron& solid) {
  Box box;
  for (const Vec3& corner : solid.corners) box.add(corner);
  return box.diagonal();
}

/// Each lies in the plane of its first three corners that are not in line.
std::vector<Facet> given_faces(const csg::Hexahedron& solid, double size) {
  constexpr int kFaces[6][4] = {{3, 2, 1, 0}, {4, 5, 6, 7}, {4, 7, 3, 0}, {2, 6, 5, 1}, {1, 5, 4, 0}, {7, 6, 2, 3}};
  Vec3 inside;
  for (const Vec3& corner : solid.corners) inside += corner / 8;
  std::vector<Facet> faces;
  for (const auto& ring : kFaces) {
    Facet face{.point = solid.corners[ring[0]]};
    for (const int index : ring) {
      const Vec3& corner = solid.corners[index];
      const auto repeats = [&](const Vec3& other) { return distance(corner, other) <= kNothing * size; };
      if (std::ranges::any_of(face.corners, repeats)) continue;
      if (face.corners.size() >= 2 && face.normal == Vec3{}) {
        const Vec3 area = cross(normalized(face.corners[1] - face.point), normalized(corner - face.corners[1]));
        if (length(area) > 1e3 * kNothing) face.normal = normalized(area);
      }
      face.corners.push_back(corner);
    }
    if (face.normal == Vec3{}) continue;
    if (dot(face.normal, face.point - inside) < 0) face.normal = -face.normal;
    faces.push_back(std::move(face));
  }
  return faces;
}

double warp_of(const csg::Hexahedron& solid, const std::vector<Facet>& faces, double size) {
  double warp = 0;
  for (const Facet& face : faces) {
    for (const Vec3& corner : solid.corners) warp = std::max(warp, dot(corner - face.point, face.normal));
    for (const Vec3& corner : face.corners) warp = std::max(warp, dot(face.point - corner, face.normal));
  }
  return warp > kFlat * size ? warp : 0;
}

/// The part of a convex polygon that is not above the bound's plane (Sutherland and Hodgman 1974).
std::vector<Vec3> part_behind(const std::vector<Vec3>& corners, const Facet& bound, double nothing) {
  std::vector<Vec3> kept;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Vec3 &from = corners[i], &to = corners[(i + 1) % corners.size()];
    const double start = dot(from - bound.point, bound.normal), end = dot(to - bound.point, bound.normal);
    if (start <= nothing) kept.push_back(from);
    if (std::min(start, end) < -nothing && std::max(start, end) > nothing)
      kept.push_back(from + (to - from) * (start / (start - end)));
  }
  return kept;
}

/// The faces of what lies behind all the planes; none if that reaches far beyond the corners.
std::vector<Facet> cut_by_each_other(const std::vector<Facet>& planes, double size) {
  const double far = 100 * size;
  std::vector<Facet> faces;
  for (const Facet& plane : planes) {
    const Frame frame = Frame::along(plane.point, plane.normal);
    std::vector<Vec3> corners{frame.point({far, 0, 0}), frame.point({0, far, 0}), frame.point({-far, 0, 0}),
                              frame.point({0, -far, 0})};
    for (const Facet& bound : planes) corners = part_behind(corners, bound, 1e3 * kNothing * size);
    if (std::ranges::any_of(corners, [&](const Vec3& corner) { return distance(corner, plane.point) > far / 2; }))
      return {};
    if (corners.size() >= 3) faces.push_back({corners, plane.point, plane.normal});
  }
  return faces;
}

}  // namespace

csg::Hexahedron as_hexahedron(const csg::Wedge& wedge) {
  const auto [x, y, z] = wedge.size;
  const double top = wedge.top_x;
  return {{{{0, 0, 0}, {x, 0, 0}, {top, y, 0}, {0, y, 0}, {0, 0, z}, {x, 0, z}, {top, y, z}, {0, y, z}}}};
}

double warp_of(const csg::Hexahedron& solid) {
  return warp_of(solid, given_faces(solid, size_of(solid)), size_of(solid));
}

std::vector<Facet> faces_of(const csg::Hexahedron& solid) {
  if (!std::ranges::all_of(solid.corners, [](const Vec3& corner) { return is_bounded(corner); })) return {};
  const double size = size_of(solid);
  if (size < kSmallestLength) return {};
  std::vector<Facet> faces = given_faces(solid, size);
  const auto has_all_corners = [&](const Facet& face) {
    return std::ranges::all_of(solid.corners, [&](const Vec3& corner) {
      return std::abs(dot(corner - face.point, face.normal)) <= kNothing * size;
    });
  };
  if (std::ranges::any_of(faces, has_all_corners)) return {};
  if (warp_of(solid, faces, size) > 0) faces = cut_by_each_other(faces, size);
  return faces.size() >= 4 ? faces : std::vector<Facet>{};
}

}  // namespace tenon
