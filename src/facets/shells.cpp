#include "facets/shells.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/report.hpp"
#include "facets/patches.hpp"
#include "facets/slivers.hpp"

namespace tenon::facets {
namespace {

void orient(Skin& skin, const Patches& patches, Report& report) {
  for (Index triangle = 0; triangle < skin.triangle_count(); ++triangle) {
    if (patches.against[triangle]) turn_over(skin, triangle);
  }
  std::size_t twisted = 0;
  for (Index side = 0; side < skin.side_count(); ++side) {
    if (skin.mates[side] == kNone || skin.from(skin.mates[side]) != skin.from(side)) continue;
    skin.cut(side);
    ++twisted;
  }
  if (twisted == 0) return;
  warn(report, "shell-one-sided", {},
       fmt::format("left {} edges open, since the facets round them could not all face one way", twisted));
}

/// Gives each fan of triangles a point of its own. `shell` is those `triangles` of `whole`, and its corners are kNone.
void add_points(const Skin& whole, std::span<const Index> triangles, Skin& shell) {
  for (Index first = 0; first < shell.side_count(); ++first) {
    if (shell.corners[first] != kNone) continue;
    const Index point = whole.corners[3 * triangles[first / 3] + first % 3];
    const auto own = static_cast<Index>(shell.points.size());
    shell.points.push_back(whole.points[point]);
    shell.slack.push_back(whole.slack[point]);
    Index side = first;
    for (; side != kNone && shell.corners[side] == kNone; side = shell.mates[previous(side)]) shell.corners[side] = own;
    if (side != kNone) continue;
    for (side = first; shell.mates[side] != kNone; shell.corners[side] = own) side = next(shell.mates[side]);
  }
}

/// One skin for each patch, but for those that begin with a `dropped` triangle. That list ascends.
std::vector<Skin> split(const Skin& whole, const Patches& patches, std::span<const Index> dropped) {
  const Groups members(patches.of_triangle, patches.count);
  std::vector<Index> positions(whole.triangle_count());
  std::vector<Skin> shells;
  for (Index patch = 0; patch < patches.count; ++patch) {
    const std::span<const Index> triangles = members[patch];
    if (std::ranges::binary_search(dropped, triangles[0])) continue;
    for (Index i = 0; i < triangles.size(); ++i) positions[triangles[i]] = i;
    Skin& shell = shells.emplace_back();
    shell.corners.assign(3 * triangles.size(), kNone);
    shell.mates.reserve(3 * triangles.size());
    shell.origins.reserve(triangles.size());
    for (const Index triangle : triangles) {
      shell.origins.push_back(whole.origins[triangle]);
      for (const Index mate : std::span(whole.mates).subspan(3 * std::size_t{triangle}, 3)) {
        shell.mates.push_back(mate == kNone ? kNone : 3 * positions[mate / 3] + mate % 3);
      }
    }
    add_points(whole, triangles, shell);
  }
  return shells;
}

Hull hull_of(Skin skin) {
  const Box box = box_of(skin.points);
  double area = 0, volume = 0;
  if (std::ranges::find(skin.mates, kNone) == skin.mates.end()) {
    for (Index triangle = 0; triangle < skin.triangle_count(); ++triangle) {
      const Vec3 normal = skin.area_vector(triangle);
      area += length(normal) / 2;
      volume += dot(normal, skin.corner(triangle, 0) - box.center()) / 6;
    }
  }
  return {std::move(skin), box, std::abs(volume) > 1e-8 * area * box.diagonal() ? volume : 0};
}

}  // namespace

std::vector<Hull> split_into_shells(Skin skin, const Rounding& rounding, Report& report) {
  Patches patches = find_patches(skin);
  orient(skin, patches, report);
  const std::vector<Index> loose = remove_slivers(skin, rounding.tolerance(box_of(skin.points)));
  if (!loose.empty()) {
    inform(report, "facets-empty", {}, fmt::format("left out {} triangles that have no area", loose.size()));
    patches = find_patches(skin);
  }
  std::vector<Hull> hulls;
  for (Skin& shell : split(skin, patches, loose)) hulls.push_back(hull_of(std::move(shell)));
  return hulls;
}

}  // namespace tenon::facets
