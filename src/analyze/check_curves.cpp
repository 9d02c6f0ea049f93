#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "analyze/checks.hpp"

namespace tenon::analyze {
namespace {

constexpr std::size_t kFewestSamples = 24;
/// Tolerances, as shares of the part's size, that are worth a warning and that leave no meaning in an edge.
constexpr double kWide = 1e-3, kAbsurd = 0.1;
/// Of the part's size. A spline continues beyond its domain, and the rounding in a file takes trims a hair onto that.
constexpr double kOverhang = 1e-6;

/// The largest distance met, and where.
struct Widest {
  double gap = 0;
  Vec3 place;

  void add(const Vec3& point, const Vec3& target) {
    const double apart = distance(point, target);
    if (!(apart <= gap)) *this = {std::isnan(apart) ? kInfinity : apart, point};
  }
};

/// The ends, and at least two parameters in each span of the curve or the pcurve, whichever has more.
std::vector<double> sample_parameters(const Brep& brep, const Coedge& use) {
  const Edge& edge = brep.edges[use.edge];
  std::vector<double> breaks = smooth_breaks(brep.curves[use.pcurve], edge.range);
  if (!edge.is_pole()) {
    std::vector<double> others = smooth_breaks(brep.curves[edge.curve], edge.range);
    if (others.size() > breaks.size()) breaks = std::move(others);
  }
  const std::size_t in_span = std::max<std::size_t>(2, kFewestSamples / (breaks.size() - 1));
  std::vector<double> samples{edge.range.min, edge.range.max};
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (std::size_t k = 0; k < in_span; ++k) {
      samples.push_back(Interval{breaks[i - 1], breaks[i]}.at((k + 0.618) / in_span));
    }
  }
  return samples;
}

void check_coedge(const Subject& subject, const Face& face, const Coedge& use, Report& report) {
  const Brep& brep = subject.brep;
  const Edge& edge = brep.edges[use.edge];
  const Vertex& start = brep.vertices[edge.start];
  const UvBox domain = domain_of(face.surface);
  Widest widest, beyond;
  for (const double t : sample_parameters(brep, use)) {
    const Uv uv = as_uv(point_at(brep.curves[use.pcurve], t));
    const Vec3 on_face = point_at(face.surface, uv);
    widest.add(on_face, edge.is_pole() ? start.point : point_at(brep.curves[edge.curve], t));
    if (!domain.contains(uv)) beyond.add(point_at(face.surface, domain.clamp(uv)), on_face);
  }
  const double tolerance = edge.is_pole() ? std::max(edge.tolerance, start.tolerance) : edge.tolerance;
  if (beyond.gap > subject.allowance(tolerance) + kOverhang * subject.size) {
    fail(report, "loop-outside-surface", face.attributes.source,
         fmt::format("edge {} runs {:.3g} mm beyond the end of the surface at {}", subject.source_of(use.edge).label(),
                     beyond.gap, describe(beyond.place)),
         beyond.gap);
  }
  if (widest.gap <= subject.allowance(tolerance)) return;
  fail(report, "edge-off-face", face.attributes.source,
       fmt::format("the 2D and 3D curves of edge {} are {:.3g} mm apart at {}, but its tolerance is {:.3g} mm",
                   subject.source_of(use.edge).label(), widest.gap, describe(widest.place), tolerance),
       widest.gap);
}

/// Where `before` ends and `after` starts.
void check_corner(const Subject& subject, const Face& face, const Coedge& before, const Coedge& after, Report& report) {
  const Brep& brep = subject.brep;
  const Source source = face.attributes.source;
  const Vertex& vertex = brep.vertices[brep.end_of(before)];
  if (brep.end_of(before) != brep.start_of(after)) {
    const double gap = distance(vertex.point, brep.vertices[brep.start_of(after)].point);
    return fail(report, "loop-open", source,
                fmt::format("a loop breaks off at {} and goes on from another vertex {:.3g} mm away",
                            describe(vertex.point), gap),
                gap);
  }

  const Uv from = brep.uv_at(before, 1), to = brep.uv_at(after, 0);
  Widest ends, between;
  for (const Uv end : {from, to}) ends.add(point_at(face.surface, end), vertex.point);
  for (const auto& [use, fraction] : {std::pair{before, 1.0}, {after, 0.0}}) {
    const Id<Curve> curve = brep.edges[use.edge].curve;
    if (curve) ends.add(point_at(brep.curves[curve], brep.parameter_at(use, fraction)), vertex.point);
  }
  for (const double fraction : {0.31, 0.5})
    between.add(point_at(face.surface, from + (to - from) * fraction), vertex.point);

  if (ends.gap > subject.allowance(vertex.tolerance)) {
    fail(report, "vertex-off-edge", source,
         fmt::format("a curve ends {:.3g} mm from its vertex at {}, whose tolerance is {:.3g} mm", ends.gap,
                     describe(vertex.point), vertex.tolerance),
         ends.gap);
  } else if (between.gap > subject.allowance(2 * vertex.tolerance)) {  // the way between two ends need not be straight
    fail(report, "loop-open", source,
         fmt::format("a loop jumps from ({:.6g}, {:.6g}) to ({:.6g}, {:.6g}) in the surface's parameters at {}", from.u,
                     from.v, to.u, to.v, describe(vertex.point)),
         between.gap);
  }
}

}  // namespace

void check_curves(const Subject& subject, const Face& face, Report& report) {
  if (face.loops.empty() || std::ranges::any_of(face.loops, &Loop::empty)) {
    return fail(report, "loop-open", face.attributes.source, "the face lacks a loop, or has one with no edges");
  }
  for (const Loop& loop : face.loops) {
    const Coedge* before = &loop.back();
    for (const Coedge& use : loop) {
      check_corner(subject, face, *before, use, report);
      check_coedge(subject, face, use, report);
      before = &use;
    }
  }
}

void check_tolerances(const Subject& subject, Report& report) {
  const Brep& brep = subject.brep;
  for (const Id<Edge> id : brep.edges.ids()) {
    const Edge& edge = brep.edges[id];
    const Vertex& start = brep.vertices[edge.start];
    const double widest = std::max({edge.tolerance, start.tolerance, brep.vertices[edge.end].tolerance});
    if (widest <= kWide * subject.size) continue;
    (widest <= kAbsurd * subject.size ? warn : fail)(
        report, "tolerance-wide", subject.source_of(id),
        fmt::format("the edge from {} bridges a gap of {:.3g} mm, which is {:.3g}% of its part's size",
                    describe(start.point), widest, 100 * widest / subject.size),
        widest);
  }
}

}  // namespace tenon::analyze
