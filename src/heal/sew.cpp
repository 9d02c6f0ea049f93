#include "heal/sew.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "heal/junctions.hpp"
#include "heal/mates.hpp"
#include "heal/stubs.hpp"

namespace tenon::heal {
namespace {

using EdgeId = Id<SpaceEdge>;

constexpr double kToleranceGrowth = 3;
/// Edges that all overlap each other would be cut into ever more pieces. Each end of an edge can cut this many others.
constexpr std::size_t kCutsForEnd = 8;

/// Lines and circles are kept before splines, and small splines before large.
std::size_t complexity(const Curve& curve) {
  const auto* spline = std::get_if<NurbsCurve>(&curve);
  return spline != nullptr ? 2 + spline->points.size() : curve.index();
}

class Sewer {
 public:
  Sewer(Patchwork& work, const Limits& limits, Report& report)
      : stitches_(work), limits_(limits), report_(report), most_cuts_(2 * kCutsForEnd * work.edges.size()) {}

  void run() {
    for (tolerance_ = std::min(limits_.same, limits_.max_repair);; tolerance_ *= kToleranceGrowth) {
      tolerance_ = std::min(tolerance_, limits_.max_repair);
      join_matches();
      for (int round = 0; round < 4 && cut(); ++round) join_matches();
      if (limits_.repairs.drop_edges) collapse_stubs(stitches_, tolerance_, report_);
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
  /// Whether there was anything to cut.
  bool cut() {
    const std::size_t count = cut_at_junctions(stitches_, tolerance_, most_cuts_ - cuts_);
    cuts_ += count;
    return count > 0;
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
    const std::vector<Match> matches = find_matches(stitches_, stitches_.free_edges(), tolerance_);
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
    for (const Match& match : find_matches(stitches_, pairs, tolerance_)) {
      const std::vector<const Patch*>&a = stitches_.facts(match.a).users, &b = stitches_.facts(match.b).users;
      if (a.size() != 2 || b.size() != 2 || std::ranges::find_first_of(a, b) != a.end()) continue;
      const auto touches = [&](const Patch* patch) { return in_contact.contains(patch); };
      if (std::ranges::all_of(a, touches) || std::ranges::all_of(b, touches)) join(match, tolerance_);
    }
  }

  Stitches stitches_;
  const Limits& limits_;
  Report& report_;
  double tolerance_ = 0, widest_ = 0;
  std::size_t most_cuts_, cuts_ = 0, joins_ = 0;
};

}  // namespace

void sew(Patchwork& work, const Limits& limits, Report& report) { Sewer(work, limits, report).run(); }

}  // namespace tenon::heal
