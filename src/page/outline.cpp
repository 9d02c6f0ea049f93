#include "page/outline.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace tenon::page {
namespace {

/// The cosine of the least bend that is drawn as an edge.
constexpr double kCrease = 0.8;

struct Side {
  std::uint32_t low = 0, high = 0;  ///< Its points.
  std::uint32_t triangle = 0, patch = 0;
  int direction = 0;  ///< 1 from low to high, and otherwise -1.

  friend constexpr auto operator<=>(const Side&, const Side&) = default;
};

/// A mesh from a file may repeat its points; ours are joined exactly where their faces are.
bool is_from_file(const TriangleMesh& mesh) { return mesh.chord == 0; }

/// For each point, the first that counts as the same.
std::vector<std::uint32_t> joined_points(const TriangleMesh& mesh) {
  std::vector<std::uint32_t> same(mesh.points.size());
  std::iota(same.begin(), same.end(), 0);
  if (!is_from_file(mesh)) return same;
  std::vector<std::uint32_t> order = same;
  std::ranges::sort(
      order, {}, [&](std::uint32_t i) { return std::tuple(mesh.points[i].x, mesh.points[i].y, mesh.points[i].z, i); });
  for (std::size_t i = 1; i < order.size(); ++i) {
    if (mesh.points[order[i]] == mesh.points[order[i - 1]]) same[order[i]] = same[order[i - 1]];
  }
  return same;
}

std::vector<Side> sorted_sides(const TriangleMesh& mesh, const TriangleMesh::Body& body,
                               const std::vector<std::uint32_t>& same) {
  std::vector<Side> sides;
  for (std::uint32_t patch = body.first; patch < body.first + body.count; ++patch) {
    const std::uint32_t first = mesh.patches[patch].first;
    for (std::uint32_t triangle = first; triangle < first + mesh.patches[patch].count; ++triangle) {
      for (int i = 0; i < 3; ++i) {
        const std::uint32_t from = same[mesh.triangles[triangle][i]], to = same[mesh.triangles[triangle][(i + 1) % 3]];
        if (from != to) sides.push_back({std::min(from, to), std::max(from, to), triangle, patch, from < to ? 1 : -1});
      }
    }
  }
  std::ranges::sort(sides);
  return sides;
}

bool is_edge(const TriangleMesh& mesh, const Side& one, const Side& other) {
  if (one.patch != other.patch) return true;
  if (!mesh.corner_normals.empty() && !is_from_file(mesh)) return false;  // It stands for one smooth face.
  const auto normal = [&](const Side& side) {
    const auto& [a, b, c] = mesh.triangles[side.triangle];
    return cross(mesh.points[b] - mesh.points[a], mesh.points[c] - mesh.points[a]);
  };
  const Vec3 first = normal(one), second = normal(other);
  return dot(first, second) < kCrease * length(first) * length(second);
}

}  // namespace

Outline outline_of(const TriangleMesh& mesh) {
  const std::vector<std::uint32_t> same = joined_points(mesh);
  Outline outline;
  for (const TriangleMesh::Body& body : mesh.bodies) {
    const std::vector<Side> sides = sorted_sides(mesh, body, same);
    for (auto side = sides.begin(); side != sides.end();) {
      const Side& first = *side;
      int balance = 0;
      for (; side != sides.end() && side->low == first.low && side->high == first.high; ++side) {
        balance += side->direction;
      }
      if (balance == 0 && !is_edge(mesh, first, side[-1])) continue;
      (balance == 0 ? outline.edges : outline.free_edges).push_back({mesh.points[first.low], mesh.points[first.high]});
    }
  }
  return outline;
}

}  // namespace tenon::page
