#include "heal/sew.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "base/parallel.hpp"
#include "geom/box_tree.hpp"
#include "geom/closest.hpp"
#include "heal/stitches.hpp"

namespace tenon::heal {
namespace {

using EdgeId = Id<SpaceEdge>;

constexpr double kToleranceGrowth = 3;
/// Edges that are further apart than this part of their length face each other across a wall, not a gap.
constexpr double kWidestGapPerLength = 0.1;

struct Match {
  double gap;
  EdgeId a, b;
  bool opposite;
};

struct Cut {
  EdgeId edge;
  double t;
};

/// Lines and circles are kept before splines, and small splines before large.
std::size_t complexity(const Curve& curve) {
  const auto* spline = std::get_if<NurbsCurve>(&curve);
  return spline != nullptr ? 2 + spline->points.size() : curve.index();
}

template <class T>
std::vector<T> concatenated(const std::vector<std::vector<T>>& lists) {
  std::vector<T> all;
  for (const std::vector<T>& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

class Sewer {
 public:
  Sewer(Patchwork& work, const Limits& limits, Report& report) : stitches_(work), limits_(limits), report_(report) {}

  void run() {
    for (tolerance_ = std::min(limits_.same, limits_.max_repair);; tolerance_ *= kToleranceGrowth) {
      tolerance_ = std::min(tolerance_, limits_.max_repair);
      join_matches();
      for (int round = 0; round < 4 && cut_at_junctions(); ++round) join_matches();
      if (limits_.repairs.drop_edges) {
        collapse_overlaps();
        collapse_leftovers();
      }
      if (!(tolerance_ < limits_.max_repair) || tolerance_ == 0 || stitches_.free_edges().empty()) break;
    }
    regroup_contacts();
    stitches_.apply();
    if (joins_ == 0) return;
    inform(report_, "edges-sewn", {},
           fmt::format("sewed {} pairs of edges after {} cuts; the widest gap was {:.3g} mm", joins_, cuts_, widest_),
           widest_);
  }

 private:
  /// A face meets itself only where it goes round its surface; the two sides of a sliver stay apart.
  bool may_join(EdgeId a, EdgeId b) const {
    const Patch* patch = stitches_.facts(a).users[0];
    if (patch != stitches_.facts(b).users[0]) return true;
    if (a == b) return false;
    const Surface& surface = patch->face->draft.surface;
    if (frame_of(surface) == nullptr) return Chart(surface, tolerance_).is_periodic();
    const auto leaves_the_edge = [&, arc = stitches_.edge(a).arc](const SpaceUse& use) {
      return closest_point(*arc.curve, arc.range, stitches_.edge(use.edge).arc.at(0.5)).distance > 20 * tolerance_;
    };
    return patch->face->chart.is_periodic() && std::ranges::any_of(patch->loops, [&](const SpaceLoop& loop) {
             return std::ranges::any_of(loop, leaves_the_edge);
           });
  }

  /// The pairs that lie within the tolerance of each other, closest first.
  std::vector<Match> find_matches(const std::vector<EdgeId>& edges) const {
    std::vector<Box> keys;  // mates have the same ends, and so the same point half way between them
    for (const EdgeId id : edges) {
      const Vec3 key = (stitches_.facts(id).start + stitches_.facts(id).end) / 2;
      keys.push_back({key, key});
    }
    const BoxTree tree(keys);
    std::vector<std::vector<Match>> found(edges.size());
    parallel_for(edges.size(), [&](std::size_t i) {
      tree.for_each_overlap(keys[i].padded(tolerance_), [&](std::size_t k) {
        if (k <= i) return;
        const auto [gap, opposite] =
            gap_between(stitches_.edge(edges[i]).arc, stitches_.edge(edges[k]).arc, tolerance_);
        if (gap <= tolerance_ && may_join(edges[i], edges[k])) found[i].push_back({gap, edges[i], edges[k], opposite});
      });
    });
    std::vector<Match> matches = concatenated(found);
    std::ranges::sort(matches, {}, [](const Match& m) { return std::tuple(m.gap, m.a, m.b); });
    return matches;
  }

  bool share_both_corners(const Match& match) {
    return stitches_.corner(match.a, false) == stitches_.corner(match.b, match.opposite) &&
           stitches_.corner(match.a, true) == stitches_.corner(match.b, !match.opposite);
  }

  /// Only edges within `crowd_gap` of each other meet in threes and fours, as where solids touch.
  void join(const Match& match, double crowd_gap) {
    SpaceUse a = stitches_.survivor(match.a), b = stitches_.survivor(match.b);
    if (a.edge == b.edge) return;
    const auto &first = stitches_.facts(a.edge), &second = stitches_.facts(b.edge);

    const double shorter = std::min(first.length, second.length);
    if (first.users.size() + second.users.size() > 2 && (match.gap > crowd_gap || shorter < 10 * limits_.point)) return;
    const bool is_short = match.gap > kWidestGapPerLength * shorter;
    // A short edge is joined only where its neighbours were, across a gap like theirs.
    if (is_short && (match.gap > 3 * widest_ + limits_.point || !share_both_corners(match))) return;

    if (complexity(*stitches_.edge(b.edge).arc.curve) < complexity(*stitches_.edge(a.edge).arc.curve)) std::swap(a, b);
    stitches_.join(a.edge, b.edge, match.opposite != (a.reversed != b.reversed), match.gap);
    ++joins_;
    widest_ = std::max(widest_, match.gap);
    if (match.gap <= 100 * limits_.point) return;
    limits_.report_gap(
        report_, "edge-gap-bridged", stitches_.edge(a.edge).source,
        fmt::format("sewed it to {} across a gap of {:.3g} mm", stitches_.edge(b.edge).source.label(), match.gap),
        match.gap);
  }

  void join_matches() {
    const std::vector<Match> matches = find_matches(stitches_.free_edges());
    for (int pass = 0; pass < 2; ++pass) {  // the second is for short edges whose corners the first has tied
      for (const Match& match : matches) join(match, limits_.same);
    }
  }

  /// Solids that touch can lie closer to each other than each one's own faces do, and then a wall is sewn to the wall
  /// that it touches. On faces where solids are known to meet, such pairs are put in fours, to be paired by angle.
  void regroup_contacts() {
    const std::vector<EdgeId> joined = stitches_.joined_edges();
    std::set<const Patch*> in_contact;
    for (const EdgeId id : joined) {
      const std::vector<const Patch*>& users = stitches_.facts(id).users;
      if (users.size() >= 4) in_contact.insert(users.begin(), users.end());
    }
    if (in_contact.empty()) return;
    std::vector<EdgeId> pairs;
    for (const EdgeId id : joined) {
      if (stitches_.facts(id).users.size() == 2 && stitches_.facts(id).length > 0) pairs.push_back(id);
    }
    tolerance_ = limits_.max_repair;
    for (const Match& match : find_matches(pairs)) {
      const std::vector<const Patch*>&a = stitches_.facts(match.a).users, &b = stitches_.facts(match.b).users;
      if (a.size() != 2 || b.size() != 2 || std::ranges::find_first_of(a, b) != a.end()) continue;
      const auto touches = [&](const Patch* patch) { return in_contact.contains(patch); };
      if (std::ranges::all_of(a, touches) || std::ranges::all_of(b, touches)) join(match, tolerance_);
    }
  }

  /// The parameter on `on` of a point, if it is within the tolerance.
  std::optional<double> foot_on(EdgeId on, const Vec3& point) const {
    if (!stitches_.facts(on).box.padded(tolerance_).contains(point)) return std::nullopt;
    const ArcView& arc = stitches_.edge(on).arc;
    const CurveFoot foot = closest_point(*arc.curve, arc.range, point);
    return foot.distance <= tolerance_ ? std::optional(foot.t) : std::nullopt;
  }

  /// Whether a stretch of `edge` lies along `other`.
  bool runs_along(EdgeId edge, Interval stretch, EdgeId other) const {
    const ArcView piece{stitches_.edge(edge).arc.curve, stretch};
    const ArcView& arc = stitches_.edge(other).arc;
    const double limit = std::min(tolerance_, kWidestGapPerLength * rough_length(*piece.curve, stretch));
    return std::ranges::all_of(std::array{0.5, 0.25, 0.75, 0.0, 1.0}, [&](double fraction) {
      return closest_point(*arc.curve, arc.range, piece.at(fraction)).distance <= limit;
    });
  }

  /// Adds the places at which `other` ends inside `edge`, having run along it.
  void find_cuts(EdgeId edge, EdgeId other, std::vector<Cut>& cuts) const {
    const Stitches::Facts& facts = stitches_.facts(edge);
    const ArcView& arc = stitches_.edge(edge).arc;
    std::vector<double> marks{arc.range.min, arc.range.max};
    for (const Vec3& end : {stitches_.facts(other).start, stitches_.facts(other).end}) {
      if (std::min(distance(end, facts.start), distance(end, facts.end)) <= tolerance_) continue;
      if (const auto t = foot_on(edge, end); t && *t > arc.range.min && *t < arc.range.max) marks.push_back(*t);
    }
    if (marks.size() == 2 || !may_join(edge, other)) return;
    std::ranges::sort(marks);
    for (std::size_t i = 1; i < marks.size(); ++i) {
      if (marks[i - 1] == marks[i] || !runs_along(edge, {marks[i - 1], marks[i]}, other)) continue;
      if (i > 1) cuts.push_back({edge, marks[i - 1]});
      if (i + 1 < marks.size()) cuts.push_back({edge, marks[i]});
    }
  }

  bool cut_at_junctions() {
    const std::vector<EdgeId> free = stitches_.free_edges();
    std::vector<Box> ends;
    for (const EdgeId id : free) {
      for (const Vec3& end : {stitches_.facts(id).start, stitches_.facts(id).end}) ends.push_back({end, end});
    }
    const BoxTree tree(ends);
    std::vector<std::vector<Cut>> cuts(free.size());
    parallel_for(free.size(), [&](std::size_t i) {
      std::vector<std::size_t> near;
      tree.for_each_overlap(stitches_.facts(free[i]).box.padded(tolerance_),
                            [&](std::size_t k) { near.push_back(k / 2); });
      std::ranges::sort(near);
      near.erase(std::unique(near.begin(), near.end()), near.end());
      for (const std::size_t k : near) find_cuts(free[i], free[k], cuts[i]);
    });
    const int before = cuts_;
    for (std::vector<Cut>& on_edge : cuts) {
      if (!on_edge.empty()) cut(on_edge);
    }
    return cuts_ > before;
  }

  /// Cuts that are within the tolerance of each other are one.
  void cut(std::vector<Cut>& cuts) {
    std::ranges::sort(cuts, {}, &Cut::t);
    const Curve& curve = *stitches_.edge(cuts[0].edge).arc.curve;
    std::vector<double> distinct;
    for (const Cut& next : cuts) {
      if (distinct.empty() || rough_length(curve, {distinct.back(), next.t}) > tolerance_) distinct.push_back(next.t);
    }
    stitches_.split(cuts[0].edge, distinct);
    cuts_ += static_cast<int>(distinct.size());
  }

  /// Where two faces overlap a little, the ends of their edges are sewn to each other first. Once the edges across the
  /// overlap are sewn too, that stub starts and ends at one vertex.
  void collapse_overlaps() {
    for (const EdgeId id : stitches_.joined_edges()) {
      if (stitches_.corner(id, false) == stitches_.corner(id, true) && is_tiny({id})) collapse({id});
    }
  }

  /// Where neighbours disagree about a corner, sewing leaves a tiny ring of free edges there. It becomes a vertex.
  void collapse_leftovers() {
    const std::vector<EdgeId> free = stitches_.free_edges();
    if (free.empty()) return;

    DisjointSets<EdgeId> rings(free.size());
    std::map<Id<Vertex>, Id<EdgeId>> first_at_corner;
    for (std::size_t i = 0; i < free.size(); ++i) {
      for (const bool at_end : {false, true}) {
        rings.join(Id<EdgeId>(i), first_at_corner.try_emplace(stitches_.corner(free[i], at_end), i).first->second);
      }
    }
    Table<EdgeId, std::vector<EdgeId>> members(free.size());
    for (const Id<EdgeId> i : members.ids()) members[rings.root(i)].push_back(free[i.index]);
    Table<EdgeId, int> reached(free.size());
    for (const EdgeId id : stitches_.joined_edges()) {
      for (const bool at_end : {false, true}) {
        const auto found = first_at_corner.find(stitches_.corner(id, at_end));
        if (found != first_at_corner.end()) reached[rings.root(found->second)] = 1;
      }
    }
    // A ring that no joined edge reaches is a real hole, or a real face, however small.
    for (const Id<EdgeId> i : members.ids()) {
      if (reached[i] != 0 && is_tiny(members[i])) collapse(members[i]);
    }
  }

  bool is_tiny(const std::vector<EdgeId>& ring) const {
    Box box;
    for (const EdgeId id : ring) {
      const Stitches::Facts& facts = stitches_.facts(id);
      if (distance(facts.start, facts.end) <= facts.length / 2) return false;  // the rim of a fine tube
      box.add(facts.box);
    }
    return box.diagonal() <= 2 * tolerance_;
  }

  void collapse(const std::vector<EdgeId>& ring) {
    for (const EdgeId id : ring) {
      const double span = stitches_.facts(id).length;
      stitches_.collapse(id);
      warn(report_, "edge-collapsed", stitches_.edge(id).source,
           fmt::format("removed an edge of {:.3g} mm that lay within the gap at a corner", span), span);
    }
  }

  Stitches stitches_;
  const Limits& limits_;
  Report& report_;
  double tolerance_ = 0, widest_ = 0;
  int joins_ = 0, cuts_ = 0;
};

}  // namespace

void sew(Patchwork& work, const Limits& limits, Report& report) { Sewer(work, limits, report).run(); }

}  // namespace tenon::heal
