#include "booleans/fallback.hpp"

#include <algorithm>

#include "booleans/skin.hpp"

namespace tenon::booleans {
namespace {

/// As a share of the diagonal.
constexpr double kDefaultChord = 5e-4;
constexpr double kGoodShare = 3e-3;
/// Rounding an edge costs about a cell. A larger deviation may be a feature that the grid has missed.
constexpr double kGoodCells = 1.5;

TriangleMesh mesh_of(Skin skin) {
  constexpr std::uint32_t kUnused = ~std::uint32_t{0};
  TriangleMesh mesh;
  std::vector<std::uint32_t> places(skin.corners.size(), kUnused);
  std::ranges::stable_sort(skin.triangles, {}, &Skin::Triangle::color);
  for (auto [corners, color] : skin.triangles) {
    for (std::uint32_t& corner : corners) {
      if (places[corner] == kUnused) {
        places[corner] = mesh.points.size();
        mesh.points.push_back(skin.origin + skin.corners[corner].point);
      }
      corner = places[corner];
    }
    if (mesh.patches.empty() || mesh.patches.back().attributes.color != skin.colors[color]) {
      mesh.patches.push_back({static_cast<std::uint32_t>(mesh.triangles.size()), 0, {.color = skin.colors[color]}});
    }
    ++mesh.patches.back().count;
    mesh.triangles.push_back(corners);
  }
  mesh.bodies = {{0, static_cast<std::uint32_t>(mesh.patches.size()), true}};
  return mesh;
}

}  // namespace

Fallback fallback_mesh(const Judge& judge, const std::optional<double>& chord) {
  Fallback result;
  if (judge.box().empty()) return result;
  const Box box = common_box(judge.tracer().core(), judge.box().padded(judge.box().diagonal() / 8));
  const double usual = kDefaultChord * box.diagonal(), aim = chord.value_or(usual);
  for (const int cells : {64, 128, 256}) {
    Skin skin = contour(judge.tracer(), box, cells);
    thin_out(skin, aim * 64 / cells);
    result.cell = skin.cell;
    result.mesh = mesh_of(std::move(skin));
    const Fit& fit = result.fit = judge.fit_of(result.mesh, result.cell);
    result.mesh.chord = std::max(aim, fit.deviation);

    if (fit.lacks_features || fit.share > kGoodShare * std::max(1.0, aim / usual)) continue;
    if (fit.deviation <= std::min(kGoodCells * result.cell, chord.value_or(kInfinity))) break;
  }
  return result;
}

}  // namespace tenon::booleans
