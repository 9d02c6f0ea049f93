#include "facets/shells.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/parallel_gather.hpp"
#include "base/report.hpp"
#include "facets/patches.hpp"
#include "facets/slivers.hpp"

namespace tenon::facets {
namespace {

void orient(Skin& skin, const Patches& patches, Report& report) {
  for (Index triangle = 0; triangle < skin.triangle_count(); ++triangle) {
    if (patches.against[triangle]) turn_over(skin, triangle);
  }
  const auto twisted =
      parallel_gather<Index>(skin.side_count(), kItemsInTask, [&](Index side, std::vector<Index>& found) {
        const Index mate = skin.mates[side];
        if (mate != kNone && mate > side && skin.from(mate) == skin.from(side)) found.push_back(side);
      });
  if (twisted.empty()) return;
  for (const Index side : twisted) skin.cut(side);
  warn(report, "shell-one-sided", {},
       fmt::format("left {} edges open, since the facets round them could not all face one way", twisted.size()));
}

/// Gives each fan of triangles a point of its own. The corners of `shell` are still those of `whole`.
void add_points(const Skin& whole, Skin& shell) {
  std::vector<bool> done(shell.side_count());
  for (Index first = 0; first < shell.side_count(); ++first) {
    if (done[first]) continue;
    const Index point = shell.corners[first];
    const auto own = static_cast<Index>(shell.points.size());
    shell.points.push_back(whole.points[point]);
    shell.slack.push_back(whole.slack[point]);
    const auto take = [&](Index side) {
      shell.corners[side] = own;
      done[side] = true;
    };
    Index side = first;
    for (; side != kNone && !done[side]; side = shell.mates[previous(side)]) take(side);
    if (side != kNone) continue;
    for (side = first; shell.mates[side] != kNone; take(side)) side = next(shell.mates[side]);
  }
}

/// One skin for each patch, but for those that begin with a `dropped` triangle. That list ascends.
std::vector<Skin> split(Skin whole, const Patches& patches, std::span<const Index> dropped) {
  std::vector<Skin> shells;
  if (patches.count == 1 && dropped.empty()) {  // as in most large meshes, which are spared a copy
    Skin& shell = shells.emplace_back();
    shell.corners = std::move(whole.corners);
    shell.mates = std::move(whole.mates);
    shell.origins = std::move(whole.origins);
    shell.points.reserve(whole.points.size());
    shell.slack.reserve(whole.slack.size());
    add_points(whole, shell);
    return shells;
  }
  const Groups members(patches.of_triangle, patches.count);
  std::vector<Index> positions(whole.triangle_count());
  for (Index patch = 0; patch < patches.count; ++patch) {
    const std::span<const Index> triangles = members[patch];
    if (std::ranges::binary_search(dropped, triangles[0])) continue;
    for (Index i = 0; i < triangles.size(); ++i) positions[triangles[i]] = i;
    Skin& shell = shells.emplace_back();
    shell.corners.reserve(3 * triangles.size());
    shell.mates.reserve(3 * triangles.size());
    shell.origins.reserve(triangles.size());
    for (const Index triangle : triangles) {
      shell.origins.push_back(whole.origins[triangle]);
      for (Index side = 3 * triangle; side < 3 * triangle + 3; ++side) {
        const Index mate = whole.mates[side];
        shell.corners.push_back(whole.corners[side]);
        shell.mates.push_back(mate == kNone ? kNone : 3 * positions[mate / 3] + mate % 3);
      }
    }
    add_points(whole, shell);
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
  for (Skin& shell : split(std::move(skin), patches, loose)) hulls.push_back(hull_of(std::move(shell)));
  return hulls;
}

}  // namespace tenon::facets
