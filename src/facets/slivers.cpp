#include "facets/slivers.hpp"

#include "base/parallel_gather.hpp"

namespace tenon::facets {
namespace {

/// The most that a sliver's short sides slope away from its long one. A narrow face has a steep end.
constexpr double kSlope = 1e-3;

/// The longest side of a sliver, or kNone for any other triangle.
Index base_of(const Skin& skin, Index triangle, double tolerance) {
  for (Index which = 0; which < 3; ++which) {
    const Vec3& start = skin.corner(triangle, which);
    const Vec3 run = skin.corner(triangle, (which + 1) % 3) - start;
    const Vec3 offset = skin.corner(triangle, (which + 2) % 3) - start;
    const double nearer = std::min(dot(offset, run), dot(run - offset, run));  // All lengths times that of the run.
    if (!(nearer > 0)) continue;
    const double squared_height = squared_length(cross(run, offset));
    if (squared_height > kSlope * kSlope * nearer * nearer) continue;
    if (squared_height <= tolerance * tolerance * squared_length(run)) return 3 * triangle + which;
  }
  return kNone;
}

/// Whether both halves of the neighbour would face as it does.
bool may_flip(const Skin& skin, Index base) {
  const Index mate = skin.mates[base];
  const Vec3 normal = skin.area_vector(mate / 3), &apex = skin.points[skin.apex(base)];
  const Vec3 across = skin.points[skin.apex(mate)] - apex;
  return dot(cross(skin.points[skin.from(base)] - apex, across), normal) > 0 &&
         dot(cross(across, skin.points[skin.to(base)] - apex), normal) > 0;
}

/// Replaces the edge with the other diagonal of its two triangles, which both become parts of the neighbour.
void flip(Skin& skin, Index side) {
  const Index mate = skin.mates[side], outer = skin.mates[next(side)], mates_outer = skin.mates[next(mate)];
  skin.corners[next(side)] = skin.apex(mate);
  skin.corners[next(mate)] = skin.apex(side);
  skin.mate(side, mates_outer);
  skin.mate(mate, outer);
  skin.mate(next(side), next(mate));
  skin.origins[side / 3] = skin.origins[mate / 3];
}

}  // namespace

std::vector<Index> remove_slivers(Skin& skin, double tolerance) {
  const auto note_sliver = [&](Index triangle, std::vector<Index>& slivers) {
    if (base_of(skin, triangle, tolerance) != kNone) slivers.push_back(triangle);
  };
  std::vector<Index> waiting = parallel_gather<Index>(skin.triangle_count(), kItemsInTask, note_sliver), loose;
  const auto recall_neighbours = [&](Index triangle) {
    for (Index side = 3 * triangle; side < 3 * triangle + 3; ++side) {
      if (skin.mates[side] != kNone) waiting.push_back(skin.mates[side] / 3);
    }
  };
  const auto cut_loose = [&](Index triangle) {
    recall_neighbours(triangle);
    for (Index side = 3 * triangle; side < 3 * triangle + 3; ++side) skin.cut(side);
    loose.push_back(triangle);
  };
  const std::size_t most_steps = 1000 + 200 * waiting.size();  // Slivers that are not quite straight can flip for ever.
  for (std::size_t step = 0; step < std::min(waiting.size(), most_steps); ++step) {
    const Index triangle = waiting[step], base = base_of(skin, triangle, tolerance);
    if (base == kNone) continue;
    const Index mate = skin.mates[base];
    if (mate == kNone) {
      cut_loose(triangle);
      continue;
    }
    // A neighbour that is a longer sliver goes first, and recalls this one.
    const Index mates_base = base_of(skin, mate / 3, tolerance);
    if (skin.apex(base) == skin.apex(mate) || (mates_base == kNone ? !may_flip(skin, base) : mates_base != mate))
      continue;
    flip(skin, base);
    recall_neighbours(triangle);
    recall_neighbours(mate / 3);
  }
  std::ranges::sort(loose);
  loose.erase(std::unique(loose.begin(), loose.end()), loose.end());
  return loose;
}

}  // namespace tenon::facets
