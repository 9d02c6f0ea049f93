#include "facets/shells.hpp"

#include <fmt/core.h>

#include <atomic>
#include <numeric>
#include <utility>

#include "base/parallel_gather.hpp"
#include "base/report.hpp"
#include "facets/patches.hpp"
#include "facets/slivers.hpp"

namespace tenon::facets {
namespace {

void orient(Skin& skin, const Patches& patches, Report& report) {
  if (patches.agree) return;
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

/// Visits once each side that starts where `first` does, and that mates lead to from it.
void for_each_in_fan(const Skin& skin, Index first, const auto& visit) {
  Index side = first;
  do {
    visit(side);
    side = skin.mates[previous(side)];
  } while (side != kNone && side != first);
  if (side == first) return;
  for (side = first; skin.mates[side] != kNone; visit(side)) side = next(skin.mates[side]);
}

/// Whether each point has one fan of triangles round it: then the fans of any side from each have all the sides.
bool has_one_fan_each(const Skin& skin) {
  std::vector<Index> leaving = bulk_vector(skin.points.size(), kNone);
  parallel_blocks(skin.side_count(), kItemsInTask, [&](Index begin, Index end) {
    for (Index side = begin; side < end; ++side) {
      std::atomic_ref(leaving[skin.from(side)]).store(side, std::memory_order_relaxed);
    }
  });
  if (std::ranges::count(leaving, kNone) > 0) return false;
  const std::vector<Index> counts = parallel_parts(leaving.size(), kItemsInTask, [&](Index begin, Index end) {
    Index count = 0;
    for (Index point = begin; point < end; ++point) for_each_in_fan(skin, leaving[point], [&](Index) { ++count; });
    return count;
  });
  return std::reduce(counts.begin(), counts.end()) == skin.side_count();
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
    for_each_in_fan(shell, first, [&](Index side) {
      shell.corners[side] = own;
      done[side] = true;
    });
  }
}

/// `positions` is scratch space for each triangle of the whole.
Skin shell_of(const Skin& whole, std::span<const Index> triangles, std::span<Index> positions) {
  for (Index i = 0; i < triangles.size(); ++i) positions[triangles[i]] = i;
  Skin shell;
  const auto old_side = [&](Index side) { return 3 * triangles[side / 3] + side % 3; };
  shell.origins = parallel_map(triangles.size(), [&](Index i) { return whole.origins[triangles[i]]; });
  shell.corners = parallel_map(3 * triangles.size(), [&](Index side) { return whole.corners[old_side(side)]; });
  shell.mates = parallel_map(3 * triangles.size(), [&](Index side) {
    const Index mate = whole.mates[old_side(side)];
    return mate == kNone ? kNone : 3 * positions[mate / 3] + mate % 3;
  });
  add_points(whole, shell);
  return shell;
}

Hull hull_of(Skin skin) {
  struct Size {
    double area = 0, volume = 0;
    bool open = false;
  };
  const Box box = box_of(skin.points);
  const auto of_block = [&](Index begin, Index end) {
    Size own{.open = std::count(skin.mates.begin() + 3 * begin, skin.mates.begin() + 3 * end, kNone) > 0};
    for (Index triangle = begin; triangle < end; ++triangle) {
      const Vec3 normal = skin.area_vector(triangle);
      own.area += length(normal) / 2;
      own.volume += dot(normal, skin.corner(triangle, 0) - box.center()) / 6;
    }
    return own;
  };
  Size all;
  for (const Size& own : parallel_parts(skin.triangle_count(), kItemsInTask, of_block)) {
    all = {all.area + own.area, all.volume + own.volume, all.open || own.open};
  }
  return {std::move(skin), box, !all.open && std::abs(all.volume) > 1e-8 * all.area * box.diagonal() ? all.volume : 0};
}

/// One for each patch, but for those that begin with a `dropped` triangle. That list ascends.
std::vector<Hull> split(Skin whole, const Patches& patches, std::span<const Index> dropped) {
  std::vector<Hull> hulls;
  if (patches.count == 1 && dropped.empty()) {  // as in most large meshes, which are spared a copy
    if (!has_one_fan_each(whole)) add_points({std::exchange(whole.points, {}), std::exchange(whole.slack, {})}, whole);
    hulls.push_back(hull_of(std::move(whole)));
    return hulls;
  }
  const Groups members(patches.of_triangle, patches.count);
  std::vector<Index> positions = bulk_vector<Index>(whole.triangle_count());
  return parallel_gather<Hull>(patches.count, 1 + patches.count / 64, [&](Index patch, std::vector<Hull>& own) {
    if (std::ranges::binary_search(dropped, members[patch][0])) return;
    own.push_back(hull_of(shell_of(whole, members[patch], positions)));
  });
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
  return split(std::move(skin), patches, loose);
}

}  // namespace tenon::facets
