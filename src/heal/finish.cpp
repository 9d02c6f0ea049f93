#include "heal/finish.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/parallel_gather.hpp"
#include "heal/edge_ends.hpp"

namespace tenon::heal {
namespace {

constexpr std::size_t kEdgesInATask = 256;

/// Numbers the edges and the curves in the order in which the faces use them.
void drop_unused(Brep& brep) {
  const Table<Edge> edges = std::exchange(brep.edges, {});
  Table<Edge, Id<Edge>> new_edges(edges.size());
  Table<Curve, Id<Curve>> new_curves(brep.curves.size()), old_curves;
  brep.edges.make_room(edges.size());
  old_curves.make_room(brep.curves.size());
  const auto keep = [&](Id<Curve>& curve) {
    if (!curve) return;
    if (!new_curves[curve]) new_curves[curve] = old_curves.add(curve);
    curve = new_curves[curve];
  };
  for (Face& face : brep.faces) {
    for (Loop& loop : face.loops) {
      for (Coedge& coedge : loop) {
        Id<Edge>& edge = new_edges[coedge.edge];
        if (!edge) {
          edge = brep.edges.add(edges[coedge.edge]);
          keep(brep.edges[edge].curve);
        }
        coedge.edge = edge;
        keep(coedge.pcurve);
      }
    }
  }
  if (old_curves.size() == brep.curves.size() && std::ranges::is_sorted(old_curves)) return;
  Table<Curve> curves = std::exchange(brep.curves, Table<Curve>(old_curves.size()));
  parallel_blocks(old_curves.size(), kItemsInTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) brep.curves[Id<Curve>(i)] = std::move(curves[old_curves[Id<Curve>(i)]]);
  });
}

/// The points at which each edge's curve starts and ends, unless it is a pole.
using EndPoints = Table<Edge, std::array<Vec3, 2>>;

EndPoints end_points(const Brep& brep) {
  EndPoints points(brep.edges.size());
  parallel_blocks(points.size(), kEdgesInATask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Edge& edge = brep.edges[Id<Edge>(i)];
      if (edge.is_pole()) continue;
      const Curve& curve = brep.curves[edge.curve];
      points[Id<Edge>(i)] = {point_at(curve, edge.range.min), point_at(curve, edge.range.max)};
    }
  });
  return points;
}

void add_vertices(Brep& brep, const EndPoints& points) {
  DisjointSets<Vertex> ends(2 * brep.edges.size());
  for (const Face& face : brep.faces) {
    for (const Loop& loop : face.loops) tie_corners(loop, ends);
  }
  for (const Id<Edge> id : brep.edges.ids()) {
    if (brep.edges[id].is_pole()) ends.join(end_of(id, false), end_of(id, true));
  }
  Table<Vertex, Id<Vertex>> of_root(2 * brep.edges.size());
  Table<Vertex, Box> spreads;
  for (const Id<Edge> id : brep.edges.ids()) {
    Edge& edge = brep.edges[id];
    for (const bool at_end : {false, true}) {
      Id<Vertex>& vertex = of_root[ends.root(end_of(id, at_end))];
      if (!vertex) vertex = spreads.add({});
      (at_end ? edge.end : edge.start) = vertex;
      if (!edge.is_pole()) spreads[vertex].add(points[id][at_end ? 1 : 0]);
    }
  }
  for (const Box& spread : spreads) brep.vertices.add({spread.center()});
}

/// Roughly; the gap can change its course at each.
int knots_crossed(const Surface& surface, const Curve& pcurve, Interval range) {
  const auto* spline = std::get_if<NurbsSurface>(&surface);
  if (spline == nullptr) return 0;
  const Box box = hull_box(pcurve, range);
  return spline->u.span(box.max.x) - spline->u.span(box.min.x) + spline->v.span(box.max.y) - spline->v.span(box.min.y);
}

/// The widest distance between an edge and a face along it: sampled, and then narrowed down around the worst sample.
double gap_along(const Brep& brep, const Surface& surface, const Coedge& coedge) {
  const Edge& edge = brep.edges[coedge.edge];
  const Curve& pcurve = brep.curves[coedge.pcurve];
  const auto gap_at = [&](double t) {
    const Vec3 on_edge = edge.is_pole() ? brep.vertices[edge.start].point : point_at(brep.curves[edge.curve], t);
    return distance(point_at(surface, as_uv(point_at(pcurve, t))), on_edge);
  };
  const Curve& curve = edge.is_pole() ? pcurve : brep.curves[edge.curve];
  if (std::holds_alternative<Plane>(surface) && std::holds_alternative<Line>(curve)) {
    return std::max(gap_at(edge.range.min), gap_at(edge.range.max));
  }
  std::vector<double> breaks = smooth_breaks(curve, edge.range);
  const std::vector<double> more = smooth_breaks(pcurve, edge.range);
  breaks.insert(breaks.end(), more.begin(), more.end());
  std::ranges::sort(breaks);
  breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
  const std::vector<double> samples =
      subdivided(breaks, std::max(breaks.size() < 4 ? 12 : 4, 4 * knots_crossed(surface, pcurve, edge.range) /
                                                                  static_cast<int>(breaks.size() - 1)));

  std::size_t worst = 0;
  double widest = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (const double gap = gap_at(samples[i]); gap > widest) {
      widest = gap;
      worst = i;
    }
  }
  const Interval around{samples[worst == 0 ? 0 : worst - 1], samples[std::min(worst + 1, samples.size() - 1)]};
  for (const double fraction : {0.125, 0.25, 0.375, 0.625, 0.75, 0.875})
    widest = std::max(widest, gap_at(around.at(fraction)));
  return widest;
}

/// What one coedge adds to the tolerances of its edge and of the vertex at which it ends.
struct Gaps {
  Id<Edge> edge;
  Id<Vertex> vertex;
  double along, at_vertex;
};

std::vector<Gaps> gaps_of(const Brep& brep, const Face& face) {
  std::vector<Gaps> gaps;
  for (const Loop& loop : face.loops) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Id<Vertex> vertex = brep.end_of(loop[i]);
      const Uv end = brep.uv_at(loop[i], 1), start = brep.uv_at(loop[(i + 1) % loop.size()], 0);
      double at_vertex = 0;
      for (const Uv uv : {end, (end + start) * 0.5, start}) {
        at_vertex = std::max(at_vertex, distance(point_at(face.surface, uv), brep.vertices[vertex].point));
      }
      gaps.push_back({loop[i].edge, vertex, gap_along(brep, face.surface, loop[i]), at_vertex});
    }
  }
  return gaps;
}

void widen(double& tolerance, double gap) { tolerance = std::max(tolerance, gap); }

/// Returns the widest gap of each face.
Table<Face, double> finish(Brep& brep) {
  brep.vertices = {};
  drop_unused(brep);
  const EndPoints points = end_points(brep);
  add_vertices(brep, points);
  Table<Face, std::vector<Gaps>> gaps(brep.faces.size());
  parallel_for(gaps.size(), [&](std::size_t i) { gaps[Id<Face>(i)] = gaps_of(brep, brep.faces[Id<Face>(i)]); });
  Table<Face, double> widest(brep.faces.size());
  for (const Id<Face> face : brep.faces.ids()) {
    for (const Gaps& found : gaps[face]) {
      widen(brep.edges[found.edge].tolerance, found.along);
      widen(brep.vertices[found.vertex].tolerance, found.at_vertex);
      widen(widest[face], std::max(found.along, found.at_vertex));
    }
  }
  for (const Id<Edge> id : brep.edges.ids()) {
    const Edge& edge = brep.edges[id];
    if (edge.is_pole()) continue;
    for (const int end : {0, 1}) {
      Vertex& vertex = brep.vertices[end == 0 ? edge.start : edge.end];
      widen(vertex.tolerance, distance(points[id][end], vertex.point));
    }
  }
  return widest;
}

}  // namespace

void add_vertices_and_tolerances(Brep& brep, const Limits& limits, Report& report) {
  const Table<Face, double> gaps = finish(brep);
  for (const Id<Face> face : brep.faces.ids()) {
    if (gaps[face] <= std::max(limits.max_repair, limits.point)) continue;
    const std::string text = fmt::format("the boundary is up to {:.3g} mm from the surface", gaps[face]);
    const Source& source = brep.faces[face].attributes.source;
    if (limits.forced) {
      fail(report, "tolerance-exceeded", source, text + ", which is more than the forced limit", gaps[face]);
    } else {
      warn(report, "edge-off-surface", source, text, gaps[face]);
    }
  }
}

void renew_vertices_and_tolerances(Brep& brep) { finish(brep); }

}  // namespace tenon::heal
