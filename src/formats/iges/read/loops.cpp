#include "iges/read/loops.hpp"

#include <algorithm>

#include "geom/closest.hpp"
#include "iges/read/computable.hpp"
#include "iges/read/curves.hpp"
#include "iges/read/path.hpp"
#include "iges/read/trimmer.hpp"

namespace tenon::iges {
namespace {

/// One entry of a loop.
struct Use {
  bool is_vertex;
  int list, index;
  bool forward;
  std::vector<int> flat_curves;
};

Use read_use(Parameters& in) {
  Use use{in.integer() == 1, in.integer(), in.integer(), in.integer() != 0};
  for (std::size_t i = in.count(2); i > 0; --i) {
    in.skip();
    use.flat_curves.push_back(in.integer());
  }
  return use;
}

TrimLoop read_flat_pieces(const Record& loop, const Use& use, Report& report) {
  TrimLoop pieces;
  for (const int pointer : use.flat_curves) {
    std::ranges::move(read_flat_curve(loop.follow(pointer), report), std::back_inserter(pieces));
  }
  return pieces;
}

/// Gives the trim its curve in the parameter plane, if that is legible and is the same piece.
void add_sketch(Trim& trim, const Record& loop, const Use& use, const Support& support, Report& report) try {
  const NurbsSurface* spline = support.own_spline();
  if (spline == nullptr || use.flat_curves.empty()) return;
  const TrimLoop pieces = read_flat_pieces(loop, use, report);
  const Arc flat = pieces.size() == 1 ? pieces[0].arc : whole(Path(pieces).spline());
  if (pieces.size() > 1) require_computable(flat, loop);
  const Lifter lifter(support, {});
  const Landmarks own = Landmarks::of(trim.arc);
  const double tolerance = use.is_vertex ? 1e-4 * hull_box(spline->points).diagonal() : own.extent() / 20;
  if (is_same_piece(trim.arc, own, Landmarks::of(flat, lifter), tolerance)) trim.sketch = lifter.sketch(flat);
} catch (const BadEntity& fault) {
  warn(report, "iges-trim-replaced", loop.source(), "only an edge's 3D curve is used: " + explain(loop, fault));
}

/// The edge as its curves in the parameter plane give it, running the way that the loop does. Nothing if those are
/// missing or bad, or if the choice leaves the edge as it is.
TrimLoop flat_version(const Trim& edge, const Record& loop, const Use& use, const Support& support,
                      IgesCurves::Boundaries choice, Report& report) try {
  Boundary both{loop, {edge}, read_flat_pieces(loop, use, report)};
  TrimLoop pieces = Trimmer(support, {&both, 1}, choice, report).settle(both);
  if (pieces.empty() || std::ranges::count(pieces, edge.edge_key, &Trim::edge_key) > 0) return {};
  const auto place_of = [&](double fraction) {
    return closest_point(edge.arc.curve, edge.arc.range, pieces[0].arc.at(fraction)).t;
  };
  const bool against_edge = (place_of(0.6) < place_of(0.4)) != pieces[0].reversed;
  if (against_edge != edge.reversed) reverse(pieces);
  return pieces;
} catch (const BadEntity&) {
  return {};  // The edge keeps its curve in space.
}

}  // namespace

TrimLoop read_loop(const Record& record, const Support& support, const Transform& map, const EdgeLists& edges,
                   IgesCurves::Boundaries choice, Report& report) {
  if (record.type() != 508) record.reject("is not a loop");
  Parameters in = record.parameters();
  TrimLoop loop;
  for (std::size_t left = in.count(5); left > 0; --left) {
    const Use use = read_use(in);
    std::optional<Trim> trim;
    try {
      if (use.is_vertex) {
        const Vec3 point = map.point(edges.vertex(record, use.list, use.index));
        require_computable(point, record);
        trim = {.arc = segment(point, point), .source = record.source()};
      } else {
        trim = edges.edge(record, use.list, use.index, map, report);
      }
    } catch (const BadEntity& fault) {
      if (use.flat_curves.empty()) throw;
      warn(report, "iges-trim-replaced", record.source(), "only an edge's 2D curve is used: " + explain(record, fault));
    }
    if (trim) {
      trim->reversed = !use.forward;
      const bool may_yield = favours_flat(choice) && !use.is_vertex;
      TrimLoop pieces = may_yield ? flat_version(*trim, record, use, support, choice, report) : TrimLoop();
      std::ranges::move(pieces, std::back_inserter(loop));
      if (!pieces.empty()) continue;
      if (choice != IgesCurves::Boundaries::forced_3d) add_sketch(*trim, record, use, support, report);
      loop.push_back(std::move(*trim));
      continue;
    }
    Boundary flat{record, {}, read_flat_pieces(record, use, report)};
    if (flat.flat.empty()) record.reject("has an edge with no curve");
    std::ranges::move(Trimmer(support, {&flat, 1}, choice, report).settle(flat), std::back_inserter(loop));
  }
  if (loop.empty()) record.reject("has no edges");
  return loop;
}

}  // namespace tenon::iges
