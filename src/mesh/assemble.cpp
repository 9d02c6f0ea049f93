#include "mesh/assemble.hpp"

#include <algorithm>
#include <utility>

#include "geom/closest.hpp"

namespace tenon::mesh {
namespace {

using Triangle = TriangleMesh::Triangle;

constexpr std::uint64_t side_key(std::uint32_t from, std::uint32_t to) { return std::uint64_t{from} << 32 | to; }

constexpr bool is_collapsed(const Triangle& corners) {
  return corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0];
}

/// Makes two triangles of the one that has the side, with a new point and normal on that side.
void divide_side(FaceMesh& face, std::size_t side, std::uint32_t point, std::uint32_t normal) {
  const auto divide = [side](std::vector<Triangle>& triangles, std::uint32_t middle) {
    Triangle half = triangles[side / 3];
    half[side % 3] = triangles[side / 3][(side + 1) % 3] = middle;
    triangles.push_back(half);
  };
  divide(face.triangles, point);
  divide(face.corner_normals, normal);
}

class Assembler {
 public:
  Assembler(const Brep& brep, FaceMeshes meshes)
      : brep_(brep), meshes_(std::move(meshes)), first_(brep.edges.size()), rims_(brep.faces.size()) {}

  TriangleMesh run() && {
    reserve();
    for (const Vertex& vertex : brep_.vertices) mesh_.points.push_back(vertex.point);
    for (const Id<Edge> id : brep_.edges.ids()) add_edge(id);
    for (const Id<Face> id : brep_.faces.ids()) {
      rims_[id].reserve(meshes_.faces[id].boundary.size() + meshes_.faces[id].inner_points.size());
      for (const Station& station : meshes_.faces[id].boundary) rims_[id].push_back(point_of(station));
    }
    for (const Body& body : brep_.bodies) add_body(body);
    return std::move(mesh_);
  }

 private:
  void reserve() {
    std::size_t points = brep_.vertices.size(), triangles = 0, normals = 0;
    for (const std::vector<double>& parameters : meshes_.divisions) points += parameters.size() - 2;
    for (const FaceMesh& face : meshes_.faces) {
      points += face.inner_points.size();
      triangles += face.triangles.size();
      normals += face.normals.size();
    }
    mesh_.points.reserve(points);
    mesh_.normals.reserve(normals);
    mesh_.triangles.reserve(triangles);
    mesh_.corner_normals.reserve(triangles);
  }

  void add_edge(Id<Edge> id) {
    const Edge& edge = brep_.edges[id];
    if (edge.is_pole()) return;
    first_[id] = static_cast<std::uint32_t>(mesh_.points.size());
    const std::vector<double>& parameters = meshes_.divisions[id];
    for (std::size_t i = 1; i + 1 < parameters.size(); ++i) {
      mesh_.points.push_back(point_at(brep_.curves[edge.curve], parameters[i]));
    }
  }

  std::uint32_t point_of(const Station& station) const {
    const Edge& edge = brep_.edges[station.edge];
    if (station.index + 1 == meshes_.divisions[station.edge].size()) return edge.end.index;
    return station.index == 0 || edge.is_pole() ? edge.start.index : first_[station.edge] + station.index - 1;
  }

  void add_body(const Body& body) {
    const auto first = static_cast<std::uint32_t>(mesh_.patches.size());
    for (const Shell& shell : body.shells) {
      const std::vector<std::uint64_t> pinches = find_pinches(shell);
      for (const Id<Face> face : shell.faces) {
        if (!pinches.empty()) unpinch(face, pinches);
        add_face(face);
      }
    }
    mesh_.bodies.push_back(
        {first, static_cast<std::uint32_t>(mesh_.patches.size() - first), body.solid, body.attributes});
  }

  /// Visits the sides that run from a point of the face's edges to a later one.
  void for_each_span(Id<Face> id, const auto& visit) const {
    const std::vector<std::uint32_t>& rim = rims_[id];
    const std::vector<Triangle>& triangles = meshes_.faces[id].triangles;
    for (std::size_t t = 0; t < triangles.size(); ++t) {
      Triangle points;
      for (std::uint32_t i = 0; i < 3; ++i)
        points[i] = triangles[t][i] < rim.size() ? rim[triangles[t][i]] : kInner + i;
      if (is_collapsed(points)) continue;
      for (int i = 0; i < 3; ++i) {
        const std::uint32_t from = points[i], to = points[(i + 1) % 3];
        if (from < to && to < kInner) visit(3 * t + i, side_key(from, to));
      }
    }
  }

  /// Where a solid is thinner than the chord, as at the rim of a lens, two faces may join the same two points. Four
  /// triangles would then meet at one edge.
  std::vector<std::uint64_t> find_pinches(const Shell& shell) const {
    std::vector<std::uint64_t> keys, pinches;
    for (const Id<Face> face : shell.faces) {
      for_each_span(face, [&](std::size_t, std::uint64_t key) { keys.push_back(key); });
    }
    std::ranges::sort(keys);
    for (std::size_t i = 1; i < keys.size(); ++i) {
      if (keys[i] == keys[i - 1]) pinches.push_back(keys[i]);
    }
    return pinches;
  }

  /// Lifts the middle of each pinched edge inside a curved face onto its surface.
  void unpinch(Id<Face> id, const std::vector<std::uint64_t>& pinches) {
    const Face& exact = brep_.faces[id];
    if (std::holds_alternative<Plane>(exact.surface)) return;
    FaceMesh& face = meshes_.faces[id];
    const auto ends = [&](std::size_t side) {
      return std::pair{face.triangles[side / 3][side % 3], face.triangles[side / 3][(side + 1) % 3]};
    };
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pinched;
    for_each_span(id, [&](std::size_t side, std::uint64_t key) {
      if (std::ranges::binary_search(pinches, key)) pinched.push_back(ends(side));
    });
    if (pinched.empty()) return;
    const SurfaceSearch search(exact.surface);
    for (const auto& [a, b] : pinched) {
      std::vector<std::size_t> forth, back;
      for (std::size_t side = 0; side < 3 * face.triangles.size(); ++side) {
        if (ends(side) == std::pair{a, b}) forth.push_back(side);
        if (ends(side) == std::pair{b, a}) back.push_back(side);
      }
      if (forth.size() != 1 || back.size() != 1) continue;
      const Uv foot = search.closest((mesh_.points[rims_[id][a]] + mesh_.points[rims_[id][b]]) / 2).uv;
      const auto point = static_cast<std::uint32_t>(face.boundary.size() + face.inner_points.size());
      face.inner_points.push_back(point_at(exact.surface, foot));
      const std::uint32_t normal = face.add_normal(exact, normal_at(exact.surface, foot));
      for (const std::size_t side : {forth[0], back[0]}) divide_side(face, side, point, normal);
    }
  }

  void add_face(Id<Face> id) {
    const FaceMesh& face = meshes_.faces[id];
    std::vector<std::uint32_t> points = std::move(rims_[id]);
    for (const Vec3& point : face.inner_points) {
      points.push_back(static_cast<std::uint32_t>(mesh_.points.size()));
      mesh_.points.push_back(point);
    }
    const auto first = static_cast<std::uint32_t>(mesh_.triangles.size());
    const auto base = static_cast<std::uint32_t>(mesh_.normals.size());
    mesh_.normals.insert(mesh_.normals.end(), face.normals.begin(), face.normals.end());
    for (std::size_t i = 0; i < face.triangles.size(); ++i) {
      const Triangle &own = face.triangles[i], &normals = face.corner_normals[i];
      const Triangle corners{points[own[0]], points[own[1]], points[own[2]]};
      if (is_collapsed(corners)) continue;  // Its other two sides cancel, so nothing opens.
      mesh_.triangles.push_back(corners);
      mesh_.corner_normals.push_back({base + normals[0], base + normals[1], base + normals[2]});
    }
    const auto count = static_cast<std::uint32_t>(mesh_.triangles.size() - first);
    mesh_.patches.push_back({first, count, brep_.faces[id].attributes});
  }

  static constexpr std::uint32_t kInner = ~std::uint32_t{0} - 2;  // Stands for a point that has no index yet.

  const Brep& brep_;
  FaceMeshes meshes_;
  Table<Edge, std::uint32_t> first_;              // The point after the edge's start.
  Table<Face, std::vector<std::uint32_t>> rims_;  // The point of each station of the face's boundary.
  TriangleMesh mesh_;
};

}  // namespace

TriangleMesh assemble(const Brep& brep, FaceMeshes meshes) { return Assembler(brep, std::move(meshes)).run(); }

}  // namespace tenon::mesh
