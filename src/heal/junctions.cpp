#include "heal/junctions.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"
#include "geom/box_tree.hpp"
#include "geom/closest.hpp"
#include "heal/mates.hpp"

namespace tenon::heal {
namespace {

/// Gathers the places at which one edge is to be cut.
class Junctions {
 public:
  Junctions(const Stitches& stitches, Id<SpaceEdge> edge, double tolerance)
      : stitches_(stitches), edge_(edge), arc_(stitches.edge(edge).arc), tolerance_(tolerance) {}

  /// Adds the places at which `other` ends inside the edge, having run along it.
  void add(Id<SpaceEdge> other) {
    std::vector<double> marks;
    for (const Vec3& end : {stitches_.facts(other).start, stitches_.facts(other).end}) {
      if (const std::optional<double> t = inner_foot(end)) marks.push_back(*t);
    }
    if (marks.empty() || !may_join(stitches_, edge_, other, tolerance_)) return;
    marks.insert(marks.end(), {arc_.range.min, arc_.range.max});
    std::ranges::sort(marks);
    for (std::size_t i = 1; i < marks.size(); ++i) {
      if (marks[i - 1] == marks[i] || !runs_along({marks[i - 1], marks[i]}, other)) continue;
      if (i > 1) cuts_.push_back(marks[i - 1]);
      if (i + 1 < marks.size()) cuts_.push_back(marks[i]);
    }
  }

  /// Ascending. Cuts that are within the tolerance of each other are one.
  std::vector<double> distinct_cuts() {
    std::ranges::sort(cuts_);
    std::vector<double> distinct;
    for (const double t : cuts_) {
      if (distinct.empty() || rough_length(*arc_.curve, {distinct.back(), t}) > tolerance_) distinct.push_back(t);
    }
    return distinct;
  }

 private:
  /// The parameter of a point that is within the tolerance of the edge, but not of its ends.
  std::optional<double> inner_foot(const Vec3& point) const {
    const Stitches::Facts& facts = stitches_.facts(edge_);
    if (std::min(distance(point, facts.start), distance(point, facts.end)) <= tolerance_) return std::nullopt;
    if (!facts.box.padded(tolerance_).contains(point)) return std::nullopt;
    const auto [t, gap] = closest_point(*arc_.curve, arc_.range, point);
    return gap <= tolerance_ && t > arc_.range.min && t < arc_.range.max ? std::optional(t) : std::nullopt;
  }

  bool runs_along(Interval stretch, Id<SpaceEdge> other) const {
    const ArcView piece{arc_.curve, stretch};
    const ArcView& arc = stitches_.edge(other).arc;
    const double limit = std::min(tolerance_, kWidestGapPerLength * rough_length(*piece.curve, stretch));
    return std::ranges::all_of(std::array{0.5, 0.25, 0.75, 0.0, 1.0}, [&](double fraction) {
      return closest_point(*arc.curve, arc.range, piece.at(fraction)).distance <= limit;
    });
  }

  const Stitches& stitches_;
  Id<SpaceEdge> edge_;
  ArcView arc_;
  double tolerance_;
  std::vector<double> cuts_;
};

}  // namespace

std::size_t cut_at_junctions(Stitches& stitches, double tolerance, std::size_t most) {
  const std::vector<Id<SpaceEdge>> free = stitches.free_edges();
  std::vector<Box> ends;
  for (const Id<SpaceEdge> id : free) {
    for (const Vec3& end : {stitches.facts(id).start, stitches.facts(id).end}) ends.push_back({end, end});
  }
  const BoxTree tree(ends);
  std::vector<std::vector<double>> cuts(free.size());
  parallel_for(free.size(), [&](std::size_t i) {
    std::vector<std::size_t> near;
    tree.for_each_overlap(stitches.facts(free[i]).box.padded(tolerance), [&](std::size_t k) { near.push_back(k / 2); });
    std::ranges::sort(near);
    near.erase(std::unique(near.begin(), near.end()), near.end());
    Junctions junctions(stitches, free[i], tolerance);
    for (const std::size_t k : near) junctions.add(free[k]);
    cuts[i] = junctions.distinct_cuts();
  });
  std::size_t count = 0;
  for (std::size_t i = 0; i < free.size(); ++i) {
    if (cuts[i].empty() || count + cuts[i].size() > most) continue;
    stitches.split(free[i], cuts[i]);
    count += cuts[i].size();
  }
  return count;
}

}  // namespace tenon::heal
