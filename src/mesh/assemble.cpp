#include "mesh/assemble.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "base/parallel.hpp"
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

/// The keys that stand more than once, ascending. Where a solid is thinner than the chord, as at the rim of a lens, two
/// faces may join the same two points. Four triangles would then meet at one edge.
std::vector<std::uint64_t> find_pinches(const std::vector<std::vector<std::uint64_t>>& spans) {
  constexpr std::size_t kKeysInABucket = 4096;
  std::size_t count = 0;
  for (const std::vector<std::uint64_t>& keys : spans) count += keys.size();
  std::vector<std::vector<std::uint64_t>> buckets(std::bit_ceil(count / kKeysInABucket));
  for (const std::vector<std::uint64_t>& keys : spans) {
    for (const std::uint64_t key : keys) buckets[key & (buckets.size() - 1)].push_back(key);
  }
  parallel_for(buckets.size(), [&](std::size_t i) { std::ranges::sort(buckets[i]); });
  std::vector<std::uint64_t> pinches;
  for (const std::vector<std::uint64_t>& keys : buckets) {
    for (std::size_t i = 1; i < keys.size(); ++i) {
      if (keys[i] == keys[i - 1]) pinches.push_back(keys[i]);
    }
  }
  std::ranges::sort(pinches);
  return pinches;
}

class Assembler {
 public:
  Assembler(const Brep& brep, FaceMeshes meshes)
      : brep_(brep), meshes_(std::move(meshes)), first_(brep.edges.size()), rims_(brep.faces.size()) {}

  TriangleMesh run() && {
    add_vertices_and_edges();
    std::vector<const Shell*> shells;
    for (const Body& body : brep_.bodies) {
      for (const Shell& shell : body.shells) shells.push_back(&shell);
    }
    parallel_for(shells.size(), [&](std::size_t i) { settle(*shells[i]); });
    const std::vector<Slot> slots = make_room();
    parallel_for(slots.size(), [&](std::size_t i) { fill(slots[i], mesh_.patches[i]); });
    return std::move(mesh_);
  }

 private:
  /// Where a face's inner points and its normals start in the mesh.
  struct Slot {
    Id<Face> face;
    std::uint32_t point, normal;
  };

  void add_vertices_and_edges() {
    std::size_t count = brep_.vertices.size(), inner = 0;
    for (const Id<Edge> id : brep_.edges.ids()) {
      first_[id] = static_cast<std::uint32_t>(count);
      if (!brep_.edges[id].is_pole()) count += meshes_.divisions[id].size() - 2;
    }
    for (const FaceMesh& face : meshes_.faces) inner += face.inner_points.size();
    bulk_reserve(mesh_.points, count + inner);
    for (const Vertex& vertex : brep_.vertices) mesh_.points.push_back(vertex.point);
    mesh_.points.resize(count);
    parallel_for(brep_.edges.size(), [&](std::size_t i) { add_edge(Id<Edge>(i)); });
  }

  void add_edge(Id<Edge> id) {
    const Edge& edge = brep_.edges[id];
    if (edge.is_pole()) return;
    const std::vector<double>& parameters = meshes_.divisions[id];
    for (std::size_t i = 1; i + 1 < parameters.size(); ++i) {
      mesh_.points[first_[id] + i - 1] = point_at(brep_.curves[edge.curve], parameters[i]);
    }
  }

  std::uint32_t point_of(const Station& station) const {
    const Edge& edge = brep_.edges[station.edge];
    if (station.index + 1 == meshes_.divisions[station.edge].size()) return edge.end.index;
    return station.index == 0 || edge.is_pole() ? edge.start.index : first_[station.edge] + station.index - 1;
  }

  /// Gives each face the triangles that it will keep.
  void settle(const Shell& shell) {
    std::vector<std::vector<std::uint64_t>> spans(shell.faces.size());
    parallel_for(spans.size(), [&](std::size_t i) {
      const Id<Face> id = shell.faces[i];
      rims_[id].reserve(meshes_.faces[id].boundary.size());
      for (const Station& station : meshes_.faces[id].boundary) rims_[id].push_back(point_of(station));
      for_each_span(id, [&](std::size_t, std::uint64_t key) { spans[i].push_back(key); });
    });
    const std::vector<std::uint64_t> pinches = find_pinches(spans);
    parallel_for(spans.size(), [&](std::size_t i) {
      if (!pinches.empty()) unpinch(shell.faces[i], pinches);
      drop_collapsed(shell.faces[i]);
    });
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

  /// The triangle's points in the mesh, if the face's inner points start at `first_inner`.
  Triangle points_of(Id<Face> id, Triangle corners, std::uint32_t first_inner) const {
    const std::vector<std::uint32_t>& rim = rims_[id];
    for (std::uint32_t& corner : corners)
      corner = corner < rim.size() ? rim[corner] : first_inner + corner - rim.size();
    return corners;
  }

  /// The other two sides of such a triangle cancel, so nothing opens.
  void drop_collapsed(Id<Face> id) {
    FaceMesh& face = meshes_.faces[id];
    std::size_t kept = 0;
    for (std::size_t i = 0; i < face.triangles.size(); ++i) {
      if (is_collapsed(points_of(id, face.triangles[i], mesh_.points.size()))) continue;
      face.triangles[kept] = face.triangles[i];
      face.corner_normals[kept++] = face.corner_normals[i];
    }
    face.triangles.resize(kept);
    face.corner_normals.resize(kept);
  }

  /// Adds the bodies and the patches, and returns a slot for each patch.
  std::vector<Slot> make_room() {
    std::vector<Slot> slots;
    std::uint32_t points = mesh_.points.size(), normals = 0, triangles = 0;
    bulk_reserve(mesh_.patches, brep_.faces.size());
    for (const Body& body : brep_.bodies) {
      const auto first = static_cast<std::uint32_t>(slots.size());
      for (const Id<Face> id : faces_of(body)) {
        const FaceMesh& face = meshes_.faces[id];
        slots.push_back({id, points, normals});
        mesh_.patches.push_back(
            {triangles, static_cast<std::uint32_t>(face.triangles.size()), brep_.faces[id].attributes});
        points += face.inner_points.size();
        normals += face.normals.size();
        triangles += face.triangles.size();
      }
      mesh_.bodies.push_back({first, static_cast<std::uint32_t>(slots.size() - first), body.solid, body.attributes});
    }
    side_by_side({[&] { mesh_.points.resize(points); }, [&] { bulk_resize(mesh_.normals, normals); },
                  [&] { bulk_resize(mesh_.triangles, triangles); },
                  [&] { bulk_resize(mesh_.corner_normals, triangles); }});
    return slots;
  }

  void fill(const Slot& slot, const TriangleMesh::Patch& patch) {
    const FaceMesh face = std::move(meshes_.faces[slot.face]);  // so that this thread frees it
    std::ranges::copy(face.inner_points, mesh_.points.begin() + slot.point);
    std::ranges::copy(face.normals, mesh_.normals.begin() + slot.normal);
    for (std::size_t i = 0; i < face.triangles.size(); ++i) {
      const auto [a, b, c] = face.corner_normals[i];
      mesh_.triangles[patch.first + i] = points_of(slot.face, face.triangles[i], slot.point);
      mesh_.corner_normals[patch.first + i] = {slot.normal + a, slot.normal + b, slot.normal + c};
    }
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
