#include "analyze/mesh_mass.hpp"

#include <algorithm>
#include <limits>

namespace tenon::analyze {
namespace {

template <class Visit>
void for_each_triangle(const TriangleMesh& mesh, const TriangleMesh::Body& body, const Visit& visit) {
  for (const TriangleMesh::Patch& patch : std::span(mesh.patches).subspan(body.first, body.count)) {
    std::ranges::for_each(std::span(mesh.triangles).subspan(patch.first, patch.count), visit);
  }
}

/// Sums the tetrahedra from the centre of the box to each triangle.
BodyMass body_mass(const TriangleMesh& mesh, const TriangleMesh::Body& body, const Transform& map) {
  Box box;
  for_each_triangle(mesh, body, [&](const TriangleMesh::Triangle& triangle) {
    for (const std::uint32_t corner : triangle) box.add(map.point(mesh.points[corner]));
  });
  const Vec3 center = box.empty() ? Vec3{} : box.center();
  double area = 0, volume = 0, count = 0;
  Vec3 area_moment, moment;
  Symmetric second_moment;
  for_each_triangle(mesh, body, [&](const TriangleMesh::Triangle& triangle) {
    const auto corner = [&](int i) { return map.point(mesh.points[triangle[i]]) - center; };
    const Vec3 a = corner(0), b = corner(1), c = corner(2), sum = a + b + c, normal = cross(b - a, c - a);
    const double own_area = length(normal) / 2, own_volume = dot(a, normal) / 6;
    area += own_area;
    area_moment += sum * (own_area / 3);
    volume += own_volume;
    moment += sum * (own_volume / 4);
    for (const Vec3& point : {a, b, c, sum}) second_moment.add_square(point, own_volume / 20);
    ++count;
  });
  const double rounding = (16 + count) * std::numeric_limits<double>::epsilon() * area;
  Mass mass{{.faces = body.count,
             .solids = body.solid ? 1U : 0U,
             .sheets = body.solid ? 0U : 1U,
             .free_edges = unpaired_edges(mesh, body)}};
  mass.area = Distribution::from_moments(center, area, area_moment, {}, rounding);
  if (body.solid)
    mass.volume = Distribution::from_moments(center, volume, moment, second_moment, rounding * box.diagonal());
  return {body.attributes.name, body.attributes.source, box, mass};
}

}  // namespace

ShapeMass mesh_mass(const TriangleMesh& mesh, const Transform& map) {
  ShapeMass shape;
  for (const TriangleMesh::Body& body : mesh.bodies)
    shape.total.add(shape.bodies.emplace_back(body_mass(mesh, body, map)).mass);
  for (const TriangleMesh::Polyline& line : mesh.polylines) {
    ++(line.corners.size() > 1 ? shape.total.counts.wires : shape.total.counts.points);
  }
  return shape;
}

std::uint64_t unpaired_edges(const TriangleMesh& mesh, const TriangleMesh::Body& body) {
  // By position, since a sender may repeat a point.
  using Ends = std::array<std::array<double, 3>, 2>;
  std::vector<std::pair<Ends, int>> uses;
  for_each_triangle(mesh, body, [&](const TriangleMesh::Triangle& triangle) {
    for (int i = 0; i < 3; ++i) {
      const Vec3 &from = mesh.points[triangle[i]], &to = mesh.points[triangle[(i + 1) % 3]];
      const Ends ends{{{from.x, from.y, from.z}, {to.x, to.y, to.z}}};
      if (from != to) uses.push_back(ends[0] < ends[1] ? std::pair(ends, 1) : std::pair(Ends{ends[1], ends[0]}, -1));
    }
  });
  std::ranges::sort(uses);
  std::uint64_t count = 0;
  for (auto use = uses.begin(); use != uses.end();) {
    int balance = 0;
    for (const Ends& ends = use->first; use != uses.end() && use->first == ends; ++use) balance += use->second;
    count += balance != 0 ? 1 : 0;
  }
  return count;
}

}  // namespace tenon::analyze
