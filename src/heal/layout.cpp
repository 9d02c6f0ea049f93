#include "heal/layout.hpp"

#include <algorithm>
#include <utility>

#include "geom/flaw.hpp"
#include "heal/chain.hpp"
#include "heal/region.hpp"
#include "heal/unwrap.hpp"

namespace tenon::heal {
namespace {

/// The turns of its surface that a loop may cover: those of one parameter times those of the other.
constexpr double kMostTurns = 4096;
/// The control points that a closed spline may gain by being continued over more than a few turns.
constexpr double kMostUnrolled = 1 << 18;

bool is_computable(const Side& side) {
  const auto* spline = std::get_if<NurbsCurve>(&side.pcurve);
  const auto is_usable = [](const Vec4& control) { return is_bounded(control.point()); };
  return is_bounded(as_vec3(side.at(0))) && is_bounded(as_vec3(side.at(1))) &&
         (spline == nullptr || std::ranges::all_of(spline->points, is_usable));
}

/// Whatever reads a Brep later may take its pcurves to be finite, and loop over the turns that they cover.
void require_tame(const FlatLoop& loop, const Chart& chart) {
  if (!std::ranges::all_of(loop.sides, is_computable)) throw BadFace("its boundary cannot be projected on its surface");
  if (!chart.is_periodic()) return;
  Box hull;
  for (const Side& side : loop.sides) hull.add(hull_box(side.pcurve, side.range));
  double turns = 1;
  for (int axis = 0; axis < 2; ++axis) {
    if (chart.period[axis] == 0) continue;
    Interval reached{hull.min[axis], hull.max[axis]};
    reached.add(std::isfinite(chart.domain[axis].min) ? chart.domain[axis].min : 0);
    turns *= std::max(1.0, reached.width() / chart.period[axis]);
  }
  if (turns > kMostTurns) throw BadFace("its boundary winds round its surface thousands of times");
}

std::vector<FlatLoop> unwrap_all(const std::vector<SpaceLoop>& loops, const Table<SpaceEdge>& edges,
                                 const ReadyFace& face, const Chart& chart) {
  Projector projector(face.draft.surface, chart, face.limits);
  std::vector<FlatLoop> flat;
  for (const SpaceLoop& loop : loops) {
    flat.push_back(unwrap(loop, edges, face, chart, projector));
    require_tame(flat.back(), face.chart);
  }
  return flat;
}

bool is_sketched(const Patch& patch) {
  return !patch.loops.empty() && std::ranges::all_of(patch.loops, [](const SpaceLoop& loop) {
    return std::ranges::all_of(loop, [](const SpaceUse& use) { return use.sketch != nullptr; });
  });
}

/// The edges that the face lies on both sides of, ascending.
std::vector<Id<SpaceEdge>> seams_of(const Patch& patch) {
  std::vector<Id<SpaceEdge>> all, twice;
  for (const SpaceLoop& loop : patch.loops) {
    for (const SpaceUse& use : loop) all.push_back(use.edge);
  }
  std::ranges::sort(all);
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (all[i] == all[i - 1]) twice.push_back(all[i]);
  }
  return twice;
}

/// Seams and slits bound nothing, and a seam is put back where the parameter plane needs one.
std::vector<SpaceLoop> without_seams(const Patch& patch, const std::vector<Id<SpaceEdge>>& seams,
                                     const Table<SpaceEdge>& edges) {
  const auto is_seam = [&](const SpaceUse& use) { return std::ranges::binary_search(seams, use.edge); };
  std::vector<SpaceLoop> loops, runs;
  for (SpaceLoop loop : patch.loops) {
    const auto first_seam = std::ranges::find_if(loop, is_seam);
    if (first_seam == loop.end()) {
      loops.push_back(std::move(loop));
      continue;
    }
    std::ranges::rotate(loop, first_seam);
    for (std::size_t i = 1; i < loop.size(); ++i) {
      if (is_seam(loop[i])) continue;
      if (is_seam(loop[i - 1])) runs.emplace_back();
      runs.back().push_back(loop[i]);
    }
  }
  const auto end_of = [&](const SpaceUse& use, bool last) {
    return edges[use.edge].arc.at(use.reversed != last ? 1 : 0);
  };
  std::vector<Ends> ends;
  ends.reserve(runs.size());
  for (const SpaceLoop& run : runs) ends.push_back({end_of(run.front(), false), end_of(run.back(), true)});
  for (const std::vector<Link>& links : link_up(ends, patch.face->limits.point)) {
    SpaceLoop& loop = loops.emplace_back();
    for (const auto& [run, turned] : links) {
      if (turned) reverse_loop(runs[run]);
      loop.insert(loop.end(), runs[run].begin(), runs[run].end());
    }
  }
  return loops;
}

/// Whether these edges cut a whole closed surface open, rather than being both sides of a face of no width.
bool opens_whole_surface(const std::vector<Id<SpaceEdge>>& seams, const Table<SpaceEdge>& edges,
                         const ReadyFace& face) {
  if (!face.chart.is_closed()) return false;
  Box reached;
  for (const Id<SpaceEdge> seam : seams) reached.add(hull_box(*edges[seam].arc.curve, edges[seam].arc.range));
  reached = reached.padded(10 * face.limits.point);
  const Uv corner = SurfaceSearch(face.draft.surface).closest(edges[seams[0]].arc.at(0)).uv;
  const Vec3 opposite = point_at(face.draft.surface, face.chart.wrapped(corner + face.chart.period * 0.5));
  if (face.chart.poles.empty()) return reached.padded(reached.diagonal() / 4).contains(opposite);
  return std::ranges::all_of(face.chart.poles, [&](const Pole& pole) { return reached.contains(pole.point); });
}

Layout find_layout(const Patch& patch, const Table<SpaceEdge>& edges) {
  const ReadyFace& face = *patch.face;
  if (patch.loops.empty() && !face.draft.loops.empty()) throw EmptyFace();
  if (frame_of(face.draft.surface) == nullptr && (!face.chart.is_periodic() || is_sketched(patch))) {
    // The file's own parameter curves say on which side of a seam each edge is, unless they jump across it.
    Chart flat = face.chart;
    flat.period = {};
    std::vector<FlatLoop> loops = unwrap_all(patch.loops, edges, face, flat);
    if (std::ranges::none_of(loops, [&](const FlatLoop& loop) { return is_torn(loop, face.chart); })) {
      return bounded_region(std::move(loops), face, flat, {});
    }
  }
  const std::vector<Id<SpaceEdge>> seams = seams_of(patch);
  const std::vector<SpaceLoop> loops = without_seams(patch, seams, edges);
  if (loops.empty() && !seams.empty() && !opens_whole_surface(seams, edges, face)) throw EmptyFace();
  std::optional<Vec3> inside = face.draft.inside;
  if (!inside && !seams.empty()) inside = edges[seams[0]].arc.at(0.37);
  return bounded_region(unwrap_all(loops, edges, face, face.chart), face, face.chart, inside);
}

NurbsSurface continued(const NurbsSurface& spline, int axis, Interval range) {
  const double turns = range.width() / spline.knots(axis).range().width();
  if (turns <= 3 || turns * static_cast<double>(spline.points.size()) <= kMostUnrolled) {
    NurbsSurface longer = unrolled(spline, axis, range);
    if (!flaw_of(longer)) return longer;
  }
  throw BadFace("its surface cannot be continued as far round itself as its boundary goes");
}

/// Moves the layout into the surface's first turn. A closed spline is continued past its seam if the face still is.
void settle(FlatFace& flat, const Chart& chart) {
  for (int axis = 0; axis < 2; ++axis) {
    const double period = chart.period[axis];
    if (period == 0) continue;
    const auto* spline = std::get_if<NurbsSurface>(&flat.surface);
    const Interval own = spline != nullptr ? chart.domain[axis] : Interval{0, period};
    const Interval used = flat.layout.loops.front().box[axis];
    Uv offset;
    offset[axis] = -period * std::floor(own.fraction(used.min + std::min(1e-4 * period, used.width() / 2)));
    for (FlatLoop& loop : flat.layout.loops) loop.shift(offset);
    for (IsoEdge& edge : flat.layout.iso_edges) {
      if (edge.axis != axis) edge.fixed += offset[axis];
    }
    const Interval needed = flat.layout.loops.front().box[axis];
    if (spline != nullptr && (needed.min < own.min - 1e-7 * period || needed.max > own.max + 1e-7 * period)) {
      flat.surface = continued(*spline, axis, needed.padded(0.01 * period));
    }
  }
}

}  // namespace

FlatFace lay_out(const Patch& patch, const Table<SpaceEdge>& edges) {
  FlatFace flat{patch.face->draft.surface, find_layout(patch, edges)};
  settle(flat, patch.face->chart);
  return flat;
}

}  // namespace tenon::heal
