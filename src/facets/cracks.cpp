#include "facets/cracks.hpp"

#include <fmt/core.h>

#include <array>
#include <numeric>
#include <tuple>

#include "base/disjoint_sets.hpp"
#include "base/parallel_gather.hpp"
#include "base/report.hpp"
#include "geom/box_tree.hpp"

namespace tenon::facets {
namespace {

/// A point moves by at most this part of the shortest free side at it, so that small facets keep their shape.
constexpr double kShareOfSide = 0.4;
/// A T-junction is at most this part of the side's length away from it.
constexpr double kSlope = 0.05;
/// For each free side. With more, they are a heap of sides along one line, and no crack.
constexpr std::size_t kMostJunctions = 16;

/// Replaces each point with its leader, and drops the triangles that this leaves with two corners.
void weld(Skin& skin, std::span<const Index> leaders) {
  for (Index point = 0; point < leaders.size(); ++point) {
    if (leaders[point] == point) continue;
    const double moved = distance(skin.points[point], skin.points[leaders[point]]) + skin.slack[point];
    skin.slack[leaders[point]] = std::max(skin.slack[leaders[point]], static_cast<float>(moved));
  }
  Index kept = 0;
  for (Index triangle = 0; triangle < skin.triangle_count(); ++triangle) {
    const Index side = 3 * triangle;
    const std::array corners{leaders[skin.from(side)], leaders[skin.to(side)], leaders[skin.apex(side)]};
    if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
    std::ranges::copy(corners, &skin.corners[3 * std::size_t{kept}]);
    skin.origins[kept++] = skin.origins[triangle];
  }
  skin.corners.resize(3 * std::size_t{kept});
  skin.origins.resize(kept);
}

/// A point that lies on a side.
struct Junction {
  Index side;
  double along;
  Index point;
  double gap;
};

/// `junctions` are those of one triangle, in order of side and along each. Each side's make a fan from the far corner.
void split_triangle(Skin& skin, std::span<const Junction> junctions) {
  const Index first = junctions[0].side / 3 * 3;
  std::array<Index, 3> holders{first, first + 1, first + 2};  // What is now the uncut rest of each side.
  for (const Junction& junction : junctions) {
    const Index own = junction.side - first, side = holders[own], added = skin.side_count();
    if (junction.point == skin.apex(side)) continue;
    skin.add_triangle(junction.point, skin.to(side), skin.apex(side), skin.origins[side / 3]);
    skin.corners[next(side)] = junction.point;
    std::ranges::replace(holders, next(side), added + 1);
    holders[own] = added;
    skin.slack[junction.point] = std::max(skin.slack[junction.point], static_cast<float>(junction.gap));
  }
}

std::vector<Index> free_sides(const Skin& skin, std::span<Index> by_edge) {
  const std::vector<std::span<Index>> stretches = stretches_of_edges(skin, by_edge);
  return parallel_gather<Index>(stretches.size(), 1, [&](std::size_t i, std::vector<Index>& free) {
    for_each_edge(skin, stretches[i], [&](std::span<const Index> sides) {
      if (sides.size() == 1) free.push_back(sides[0]);
    });
  });
}

/// A straight stretch of the border, from one point to another.
struct Link {
  Index from, to, side;

  std::pair<Index, Index> ends() const { return {std::min(from, to), std::max(from, to)}; }
};

/// Drops the links that have found a neighbour.
std::vector<Link> unmatched(std::vector<Link> links) {
  std::ranges::sort(links, {}, [](const Link& link) { return std::pair(link.ends(), link.side); });
  std::vector<Link> rest;
  const auto ends = [](const Link& link) { return link.ends(); };
  for_each_run(std::span(links), ends, [&](std::span<Link> run) {
    if (run.size() == 1) rest.push_back(run[0]);
  });
  return rest;
}

/// What one tolerance would do to the border.
class Repair {
 public:
  Repair(const Skin& skin, std::span<const Index> border, double tolerance)
      : skin_(skin), border_(border), tolerance_(tolerance), leaders_(skin.points.size()) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
    find_welds();
    for (const Index side : border) open_.push_back({leaders_[skin.from(side)], leaders_[skin.to(side)], side});
    open_ = unmatched(std::move(open_));
    find_junctions();
  }

  /// Forgets the repairs to each stretch of border that they do not close all round.
  void keep_only_closures() {
    DisjointSets<Link> holes(leaders_.size());
    const auto join = [&](Index a, Index b) { holes.join(Id<Link>(a), Id<Link>(b)); };
    const auto hole_of = [&](Index point) { return holes.root(Id<Link>(point)).index; };
    for (const Index side : border_) {
      join(skin_.from(side), skin_.to(side));
      for (const Index end : {skin_.from(side), skin_.to(side)}) join(end, leaders_[end]);
    }
    for (const Junction& junction : junctions_) join(junction.point, skin_.from(junction.side));
    std::vector<bool> stays_open(leaders_.size());
    for (const Link& link : unmatched(split_links())) stays_open[hole_of(link.from)] = true;
    for (Index point = 0; point < leaders_.size(); ++point) {
      if (stays_open[hole_of(point)]) leaders_[point] = point;
    }
    std::erase_if(junctions_, [&](const Junction& junction) { return stays_open[hole_of(junction.point)]; });
  }

  struct Tally {
    std::size_t welds = 0, junctions = 0;
    double widest = 0;
  };

  /// Returns whether anything changed.
  bool apply(Skin& skin, Tally& tally) const {
    std::size_t welds = 0;
    for (Index point = 0; point < leaders_.size(); ++point) {
      if (leaders_[point] == point) continue;
      ++welds;
      tally.widest = std::max(tally.widest, distance(skin.points[point], skin.points[leaders_[point]]));
    }
    if (welds + junctions_.size() == 0) return false;
    for (const Junction& junction : junctions_) tally.widest = std::max(tally.widest, junction.gap);
    tally.welds += welds;
    tally.junctions += junctions_.size();
    const auto triangle_of = [](const Junction& junction) { return junction.side / 3; };
    for_each_run(std::span(junctions_), triangle_of, [&](auto own) { split_triangle(skin, own); });
    weld(skin, leaders_);
    return true;
  }

 private:
  void find_welds() {
    std::vector<double> reach(skin_.points.size(), kInfinity);
    for (const Index side : border_) {
      const double span = distance(skin_.points[skin_.from(side)], skin_.points[skin_.to(side)]);
      for (const Index end : {skin_.from(side), skin_.to(side)}) {
        reach[end] = std::min({reach[end], tolerance_, kShareOfSide * span});
      }
    }
    std::vector<Index> points;
    std::vector<Box> boxes;
    for (Index point = 0; point < reach.size(); ++point) {
      if (reach[point] == kInfinity) continue;
      points.push_back(point);
      boxes.push_back({skin_.points[point], skin_.points[point]});
    }
    const BoxTree tree(boxes);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Index leader = points[i];
      if (leaders_[leader] != leader) continue;
      tree.for_each_overlap(boxes[i].padded(reach[leader]), [&](std::size_t k) {
        const Index other = points[k];
        if (k <= i || leaders_[other] != other) return;
        if (distance(boxes[i].min, boxes[k].min) <= std::min(reach[leader], reach[other])) leaders_[other] = leader;
      });
    }
  }

  /// Adds the junction if `other`, a free side, starts on `link` and runs along it.
  void try_junction(const Link& link, const Link& other) {
    if (other.from == link.from || other.from == link.to || other.from == leaders_[skin_.apex(link.side)]) return;
    const Vec3 start = skin_.points[link.from], run = skin_.points[link.to] - start, way = normalized(run);
    const Vec3 offset = skin_.points[other.from] - start;
    const double along = dot(offset, way), gap = length(cross(offset, way));
    if (gap > tolerance_ || !(gap < kSlope * std::min(along, length(run) - along))) return;
    if (length(cross(normalized(skin_.points[other.to] - skin_.points[other.from]), way)) > 2 * kSlope) return;
    junctions_.push_back({link.side, along, other.from, gap});
  }

  void find_junctions() {
    std::vector<Box> boxes;
    for (const Link& link : open_) {
      for (const Index end : {link.from, link.to}) boxes.push_back({skin_.points[end], skin_.points[end]});
    }
    const BoxTree tree(boxes);
    // Long sides that cross a heap of loose triangles would each look at most of them.
    std::size_t looks = 0;
    for (std::size_t i = 0; i < open_.size() && looks < 10'000'000 + 100 * open_.size(); ++i) {
      Box around = boxes[2 * i];
      around.add(boxes[2 * i + 1]);
      tree.for_each_overlap(around.padded(std::min(tolerance_, kSlope * around.diagonal())), [&](std::size_t k) {
        const Link& other = open_[k / 2];
        try_junction(open_[i], k % 2 == 0 ? other : Link{other.to, other.from, other.side});
        ++looks;
      });
      if (junctions_.size() > kMostJunctions * open_.size()) return junctions_.clear();
    }
    const auto place = [](const Junction& own) { return std::tuple(own.side, own.along, own.point); };
    std::ranges::sort(junctions_, {}, place);
    junctions_.erase(std::ranges::unique(junctions_, {}, place).begin(), junctions_.end());
  }

  std::vector<Link> split_links() const {
    std::vector<Link> pieces;
    for (Link rest : open_) {
      for (const Junction& junction : std::ranges::equal_range(junctions_, rest.side, {}, &Junction::side)) {
        pieces.push_back({std::exchange(rest.from, junction.point), junction.point, rest.side});
      }
      pieces.push_back(rest);
    }
    return pieces;
  }

  const Skin& skin_;
  std::span<const Index> border_;
  double tolerance_;
  std::vector<Index> leaders_;  ///< For each point, the one that it is welded to: itself, for most.
  std::vector<Link> open_;      ///< The border that the welds leave.
  std::vector<Junction> junctions_;
};

}  // namespace

void collapse_needles(Skin& skin, double longest) {
  constexpr double kSquaredRatio = 1e-12;
  const auto needles =
      parallel_gather<Index>(skin.side_count(), kItemsInTask, [&](Index side, std::vector<Index>& found) {
        const Vec3& start = skin.points[skin.from(side)];
        const double squared = squared_length(skin.points[skin.to(side)] - start);
        if (squared > longest * longest) return;
        if (squared <= kSquaredRatio * squared_length(skin.points[skin.apex(side)] - start)) found.push_back(side);
      });
  if (needles.empty()) return;
  DisjointSets<Link> welded(skin.points.size());
  for (const Index side : needles) welded.join(Id<Link>(skin.from(side)), Id<Link>(skin.to(side)));
  std::vector<Index> leaders(skin.points.size());
  for (Index point = 0; point < leaders.size(); ++point) leaders[point] = welded.root(Id<Link>(point)).index;
  weld(skin, leaders);
}

void close_cracks(Skin& skin, std::vector<Index>& sides, double rounding, double widest, Report& report) {
  std::vector<Index> border = free_sides(skin, sides);
  Repair::Tally tally;
  for (double tolerance = std::min(rounding, widest); !border.empty(); tolerance = std::min(10 * tolerance, widest)) {
    Repair repair(skin, border, tolerance);
    if (tolerance > rounding) repair.keep_only_closures();
    if (repair.apply(skin, tally)) {
      sides = sides_by_edge(skin);
      border = free_sides(skin, sides);
    }
    if (tolerance <= 0 || tolerance >= widest) break;
  }
  if (tally.welds + tally.junctions == 0) return;
  (tally.widest > rounding ? warn : inform)(
      report, "facets-welded", {},
      fmt::format("closed cracks of up to {:.3g} mm between facets, by welding {} points and cutting {} T-junctions",
                  tally.widest, tally.welds, tally.junctions),
      tally.widest);
}

}  // namespace tenon::facets
