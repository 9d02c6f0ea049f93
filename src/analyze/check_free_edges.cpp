#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <vector>

#include "analyze/checks.hpp"
#include "base/disjoint_sets.hpp"
#include "base/parallel.hpp"
#include "geom/box_tree.hpp"
#include "geom/closest.hpp"

namespace tenon::analyze {
namespace {

/// The gap is measured from at most about this many edges of a chain.
constexpr std::size_t kMostMeasured = 64;
/// Of the part's size. A free edge this near is a neighbour even of a shorter edge, or where the faces overlap.
constexpr double kNear = 1e-2;

/// Free edges that are joined by their vertices.
struct Chain {
  std::vector<Id<Edge>> edges;
  double length = 0;
};

/// The longest first.
std::vector<Chain> chains_of(const Brep& brep, const std::vector<Id<Edge>>& edges) {
  DisjointSets<Vertex> joined(brep.vertices.size());
  for (const Id<Edge> edge : edges) joined.join(brep.edges[edge].start, brep.edges[edge].end);
  std::map<Id<Vertex>, Chain> by_root;
  for (const Id<Edge> id : edges) {
    const Edge& edge = brep.edges[id];
    Chain& chain = by_root[joined.root(edge.start)];
    chain.edges.push_back(id);
    chain.length += rough_length(brep.curves[edge.curve], edge.range);
  }
  std::vector<Chain> chains;
  chains.reserve(by_root.size());
  for (auto& [root, chain] : by_root) chains.push_back(std::move(chain));
  std::ranges::stable_sort(chains, std::greater{}, &Chain::length);
  return chains;
}

class GapGauge {
 public:
  GapGauge(const Subject& subject, const std::vector<Id<Edge>>& edges) : subject_(subject), edges_(edges) {
    std::vector<Box> boxes;
    boxes.reserve(edges.size());
    for (const Id<Edge> id : edges) {
      const Edge& edge = subject.brep.edges[id];
      boxes.push_back(hull_box(subject.brep.curves[edge.curve], edge.range));
    }
    tree_ = BoxTree(boxes);
  }

  /// From the middle of the edge to the nearest free edge of another face that lies across from it: not along it, nor
  /// behind its own face. Infinite if there is none within about the edge's own length.
  double gap_at(Id<Edge> id) const {
    const Brep& brep = subject_.brep;
    const Edge& edge = brep.edges[id];
    const CurvePoint middle = evaluate(brep.curves[edge.curve], edge.range.middle());
    const EdgeUse& own = subject_.uses[id][0];
    const Coedge& use = coedge_at(brep, own);
    const Vec3 tangent = normalized(use.reversed ? -middle.derivative : middle.derivative);
    const Vec3 inward = cross(normal_at(brep.faces[own.face].surface, brep.uv_at(use, 0.5)), tangent);
    const double near = kNear * subject_.size;
    double nearest = kInfinity;
    const auto try_edge = [&](std::size_t i) {
      if (subject_.uses[edges_[i]][0].face == own.face) return;
      const Edge& other = brep.edges[edges_[i]];
      const CurveFoot foot = closest_point(brep.curves[other.curve], other.range, middle.point);
      const Vec3 across = point_at(brep.curves[other.curve], foot.t) - middle.point;
      const bool is_across = std::abs(dot(across, tangent)) <= foot.distance / 2 + subject_.rounding;
      const bool is_behind = dot(across, inward) > std::max(foot.distance / 2, near);
      if (is_across && !is_behind) nearest = std::min(nearest, foot.distance);
    };
    const double furthest = 1.5 * rough_length(brep.curves[edge.curve], edge.range) + near;
    for (const double share : {1e-3, 3e-2, 1.0}) {
      tree_.for_each_overlap(Box{middle.point, middle.point}.padded(share * furthest), try_edge);
      if (nearest <= share * furthest) return nearest;
    }
    return kInfinity;
  }

 private:
  const Subject& subject_;
  const std::vector<Id<Edge>>& edges_;
  BoxTree tree_{{}};
};

std::string describe_gaps(Interval gaps) {
  if (gaps.width() < 0) return "no other face's free edge is near";
  const std::string least = fmt::format("{:.3g}", gaps.min), most = fmt::format("{:.3g}", gaps.max);
  return fmt::format("the nearest free edge of another face is {} mm away",
                     least == most ? most : least + " to " + most);
}

void report_chain(const Subject& subject, const GapGauge& gauge, const Chain& chain, Report& report) {
  Interval gaps;
  Id<Edge> narrowest = chain.edges[0];
  for (std::size_t i = 0; i < chain.edges.size(); i += chain.edges.size() / kMostMeasured + 1) {
    const double gap = gauge.gap_at(chain.edges[i]);
    if (gap < gaps.min) narrowest = chain.edges[i];
    if (gap < kInfinity) gaps.add(gap);
  }
  const Edge& edge = subject.brep.edges[narrowest];
  warn(report, "free-edges", subject.source_of(narrowest),
       fmt::format("a chain of {} free edge{}, {:.4g} mm long, runs through {}; {}", chain.edges.size(),
                   chain.edges.size() == 1 ? "" : "s", chain.length,
                   describe(point_at(subject.brep.curves[edge.curve], edge.range.middle())), describe_gaps(gaps)),
       gaps.width() < 0 ? std::nullopt : std::optional(gaps.min));
}

}  // namespace

void check_free_edges(const Subject& subject, Report& report) {
  const std::vector<Id<Edge>> edges = free_edges(subject.brep);
  const std::vector<Chain> chains = chains_of(subject.brep, edges);
  const GapGauge gauge(subject, edges);
  std::vector<Report> reports(std::min(chains.size(), kMostListed));
  parallel_for(reports.size(), [&](std::size_t i) { report_chain(subject, gauge, chains[i], reports[i]); });
  for (Report& more : reports) append(report, std::move(more));
  // validate() only counts the rest, so they need no gap and no words.
  for (std::size_t i = reports.size(); i < chains.size(); ++i) warn(report, "free-edges", {}, {});
}

}  // namespace tenon::analyze
