#include "page/thinning.hpp"

#include <algorithm>
#include <unordered_map>

#include "base/parallel.hpp"
#include "page/content.hpp"

namespace tenon::page {
namespace {

constexpr int kMostCells = 2048;

/// The cell of each point. With no cells along the diagonal, all are in one.
std::vector<std::uint64_t> cells_of(const RepeatedMesh& repeated, int cells) {
  const double diagonal = repeated.box.diagonal();
  const double scale = diagonal > 0 ? cells / diagonal : 0;
  std::vector<std::uint64_t> keys;
  keys.reserve(repeated.mesh->points.size());
  for (const Vec3& point : repeated.mesh->points) {
    const Vec3 at = (point - repeated.box.min) * scale;
    const auto index = [&](int axis) { return static_cast<std::uint64_t>(at[axis]); };
    keys.push_back(index(0) << 32 | index(1) << 16 | index(2));
  }
  return keys;
}

std::size_t survivors(const TriangleMesh& mesh, const std::vector<std::uint64_t>& keys) {
  return std::ranges::count_if(mesh.triangles, [&](const TriangleMesh::Triangle& corners) {
    const auto a = keys[corners[0]], b = keys[corners[1]], c = keys[corners[2]];
    return a != b && b != c && c != a;
  });
}

bool fits(std::span<const RepeatedMesh> meshes, std::optional<int> cells, std::uint32_t most_triangles) {
  std::vector<std::size_t> counts(meshes.size());
  parallel_for(meshes.size(), [&](std::size_t i) {
    const TriangleMesh& mesh = *meshes[i].mesh;
    counts[i] = cells ? survivors(mesh, cells_of(meshes[i], *cells)) : mesh.triangles.size();
  });
  double stored = 0, drawn = 0;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    stored += static_cast<double>(counts[i]);
    drawn += static_cast<double>(counts[i]) * meshes[i].copies;
  }
  return stored <= most_triangles && drawn <= Caps::kRepeats * most_triangles;
}

}  // namespace

std::optional<int> cells_within_cap(std::span<const RepeatedMesh> meshes, std::uint32_t most_triangles) {
  if (fits(meshes, std::nullopt, most_triangles)) return std::nullopt;
  int fitting = 0, too_many = kMostCells + 1;
  while (too_many - fitting > 1 + fitting / 16) {
    const int middle = (fitting + too_many) / 2;
    (fits(meshes, middle, most_triangles) ? fitting : too_many) = middle;
  }
  return fitting;
}

std::vector<std::uint32_t> stand_ins(const RepeatedMesh& repeated, int cells) {
  const std::vector<std::uint64_t> keys = cells_of(repeated, cells);
  if (survivors(*repeated.mesh, keys) == repeated.mesh->triangles.size()) return {};
  std::unordered_map<std::uint64_t, std::uint32_t> firsts;
  std::vector<std::uint32_t> points(keys.size());
  for (std::uint32_t i = 0; i < keys.size(); ++i) points[i] = firsts.try_emplace(keys[i], i).first->second;
  return points;
}

}  // namespace tenon::page
