#include "mesh/face_mesh.hpp"

#include <algorithm>
#include <utility>

#include "mesh/polygon.hpp"
#include "mesh/refine.hpp"

namespace tenon::mesh {
namespace {

/// The loops of a face as polygons. Each array has an entry for each corner.
struct Outline {
  std::vector<Station> stations, segments;
  std::vector<Site> sites;
  std::vector<Corner> corners;
};

class Outliner {
 public:
  Outliner(const Brep& brep, const Gauge& gauge, const Divisions& divisions)
      : brep_(brep), gauge_(gauge), divisions_(divisions), map_(gauge.box()) {}

  Outline outline(const Face& face) && {
    std::size_t count = 0;
    for (const Loop& loop : face.loops) {
      for (const Coedge& use : loop) count += divisions_[use.edge].size();
    }
    outline_.stations.reserve(count);
    outline_.segments.reserve(count);
    outline_.sites.reserve(count);
    outline_.corners.reserve(count);
    for (const Loop& loop : face.loops) {
      if (loop.empty()) continue;
      const int first = static_cast<int>(outline_.corners.size());
      for (std::size_t i = 0; i < loop.size(); ++i) add_coedge(loop[i], loop[(i + 1) % loop.size()]);
      outline_.corners.back().next = first;
      pole_before_ = Site::kNoPole;
      if (outline_.sites[first].pole_axis == Site::kNoPole) outline_.sites[first].pole_axis = pole_axis(loop.back());
    }
    return std::move(outline_);
  }

 private:
  int pole_axis(const Coedge& use) const {
    if (!brep_.edges[use.edge].is_pole()) return Site::kNoPole;
    const Uv run = brep_.uv_at(use, 1) - brep_.uv_at(use, 0);
    return std::abs(run.u) * gauge_.box().v.width() > std::abs(run.v) * gauge_.box().u.width() ? 0 : 1;
  }

  void add_coedge(const Coedge& use, const Coedge& following) {
    const std::vector<double>& parameters = divisions_[use.edge];
    const auto last = static_cast<std::uint32_t>(parameters.size() - 1);
    const int pole = pole_axis(use);
    for (std::uint32_t step = 0; step < last; ++step) {
      const std::uint32_t index = use.reversed ? last - step : step;
      const Uv uv = as_uv(point_at(brep_.curves[use.pcurve], parameters[index]));
      add({use.edge, index}, {use.edge, use.reversed ? index - 1 : index}, uv,
          step == 0 ? std::max(pole, pole_before_) : pole);
    }
    pole_before_ = pole;

    // Near a pole, a small gap in space can be a long way in the parameters. Both its ends are then kept.
    const Uv end = brep_.uv_at(use, 1), gap = brep_.uv_at(following, 0) - end;
    if (std::abs(gap.u) > 0.02 * gauge_.box().u.width() || std::abs(gap.v) > 0.02 * gauge_.box().v.width()) {
      add({use.edge, use.reversed ? 0 : last}, {}, end, pole);
    }
  }

  void add(const Station& station, const Station& segment, Uv uv, int pole) {
    const Edge& edge = brep_.edges[station.edge];
    std::uint64_t point = (std::uint64_t{station.index} << 32) + station.edge.index;
    if (station.index + 1 == divisions_[station.edge].size()) point = edge.end.index;
    if (station.index == 0 || edge.is_pole()) point = edge.start.index;
    gauge_.snap_to_crease(uv);
    const int index = static_cast<int>(outline_.corners.size());
    outline_.stations.push_back(station);
    outline_.segments.push_back(segment);
    outline_.sites.push_back({.probe = {uv}, .corner = index, .pole_axis = pole});
    outline_.corners.push_back({map_.to_grid(uv), index + 1, point});
  }

  const Brep& brep_;
  const Gauge& gauge_;
  const Divisions& divisions_;
  GridMap map_;
  Outline outline_;
  int pole_before_ = Site::kNoPole;
};

/// The tangled segments that stray far enough from their pcurves for halving to move them.
std::vector<Station> worth_halving(const Face& face, const Brep& brep, const Divisions& divisions,
                                   const Outline& outline, const std::vector<int>& tangled, const GridMap& map) {
  std::vector<Station> segments;
  for (const int corner : tangled) {
    if (outline.segments[corner].edge) segments.push_back(outline.segments[corner]);
  }
  std::ranges::sort(segments);
  std::vector<Station> curved;
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) {
      for (const Station& segment : std::ranges::equal_range(segments, use.edge, {}, &Station::edge)) {
        const Interval piece{divisions[use.edge][segment.index], divisions[use.edge][segment.index + 1]};
        const auto at = [&](double fraction) {
          return as_vec3(map.to_grid(as_uv(point_at(brep.curves[use.pcurve], piece.at(fraction)))).real());
        };
        const double sag =
            std::max(distance_to_segment(at(0.3), at(0), at(1)), distance_to_segment(at(0.7), at(0), at(1)));
        if (sag > 1e-6 * kGridSize) curved.push_back(segment);
      }
    }
  }
  return curved;
}

/// Turns a chart's nodes and triangles into a FaceMesh.
class Collector {
 public:
  Collector(const Chart& chart, const Face& face, FaceMesh& result) : chart_(chart), face_(face), result_(result) {
    first_inner_ = static_cast<std::uint32_t>(std::ranges::count(
                       chart.sites, true, [](const Site& site) { return site.corner != Site::kInside; })) +
                   Triangulation::kFrameNodes;
    if (chart.gauge.is_flat()) {
      result.add_normal(face, frame_of(face.surface)->z);
      return;
    }
    result.normals.reserve(chart.sites.size());
    for (std::size_t node = Triangulation::kFrameNodes; node < chart.sites.size(); ++node) {
      result.add_normal(face, chart.sites[node].probe.normal);
      if (node >= first_inner_) result.inner_points.push_back(chart.sites[node].probe.point);
    }
  }

  void add(std::array<int, 3> nodes) {
    if (face_.reversed) std::swap(nodes[1], nodes[2]);
    TriangleMesh::Triangle points{}, normals{};
    for (int i = 0; i < 3; ++i) {
      const Site& site = chart_.sites[nodes[i]];
      points[i] = site.corner != Site::kInside ? site.corner : result_.boundary.size() + nodes[i] - first_inner_;
      if (chart_.gauge.is_flat()) continue;
      normals[i] = site.is_singular() ? result_.add_normal(face_, chart_.probes(nodes)[i].normal)
                                      : nodes[i] - Triangulation::kFrameNodes;
    }
    result_.triangles.push_back(points);
    result_.corner_normals.push_back(normals);
  }

  /// For a triangle that lies over others, and is there only to close the mesh.
  void add_overlapping(const std::array<int, 3>& nodes) {
    add(nodes);
    const auto point = [&](int i) { return point_at(face_.surface, chart_.sites[nodes[i]].probe.uv); };
    const Vec3 a = point(0), b = point(1), c = point(2);
    const double longest = std::max({distance(a, b), distance(b, c), distance(c, a)});
    if (longest > 0) result_.overlap = std::max(result_.overlap, length(cross(b - a, c - a)) / longest);
  }

 private:
  const Chart& chart_;
  const Face& face_;
  FaceMesh& result_;
  std::uint32_t first_inner_;
};

void collect(const Chart& chart, const Face& face, std::span<const std::array<int, 3>> splices, FaceMesh& result) {
  Collector collector(chart, face, result);
  result.triangles.reserve(chart.mesh.triangle_count());
  result.corner_normals.reserve(chart.mesh.triangle_count());
  for (int triangle = 0; triangle < chart.mesh.triangle_count(); ++triangle) {
    const auto [a, b, c] = chart.mesh.corners(triangle);
    const int winding = chart.mesh.winding(triangle);
    if (winding > 0) collector.add({a, b, c});
    for (int copy = 1; copy < winding; ++copy) collector.add_overlapping({a, b, c});
    for (int copy = 0; copy > winding; --copy) collector.add_overlapping({a, c, b});
  }
  for (const auto& [a, b, c] : splices) {
    if (orientation(chart.mesh.at(a), chart.mesh.at(b), chart.mesh.at(c)) < 0) {
      collector.add_overlapping({a, b, c});
    } else {
      collector.add({a, b, c});
    }
  }
}

/// A fan over each loop. The triangles overlap, but have the right boundary.
FaceMesh fans_over(Outline outline, const Face& face) {
  FaceMesh result{.boundary = std::move(outline.stations)};
  Box box;
  for (const Site& site : outline.sites) {
    result.add_normal(face, normal_at(face.surface, site.probe.uv));
    box.add(point_at(face.surface, site.probe.uv));
  }
  result.overlap = box.diagonal();
  for (std::uint32_t i = 0, first = 0; i < outline.corners.size(); ++i) {
    if (outline.corners[i].next == static_cast<int>(first)) {
      first = i + 1;
    } else if (i > first) {
      result.triangles.push_back({first, face.reversed ? i + 1 : i, face.reversed ? i : i + 1});
    }
  }
  result.corner_normals = result.triangles;
  return result;
}

}  // namespace

// A surface that has collapsed to a line has no normal, and any unit vector will do.
std::uint32_t FaceMesh::add_normal(const Face& face, const Vec3& surface_normal) {
  normals.push_back(squared_length(surface_normal) > 0.5 ? surface_normal * (face.reversed ? -1 : 1) : Vec3{0, 0, 1});
  return static_cast<std::uint32_t>(normals.size() - 1);
}

FaceMesh mesh_face(const Brep& brep, const Face& face, const Gauge& gauge, const Divisions& divisions, bool may_halve) {
  const GridMap map(gauge.box());
  Outline outline = Outliner(brep, gauge, divisions).outline(face);
  // Undoing crossings can cost the cube of the corners, so it is done at any cost only for a few.
  constexpr std::size_t kFewCorners = 256;
  const Metric metric = map.to_grid(gauge.typical_metric());
  std::optional<Filling> filled = outline.corners.size() <= kFewCorners ? fill_polygons(outline.corners, metric)
                                                                        : fill_unless_tangled(outline.corners, metric);
  if (!filled) return fans_over(std::move(outline), face);
  Filling& filling = *filled;
  FaceMesh result;
  if (may_halve && !filling.tangled.empty()) {
    result.to_halve = worth_halving(face, brep, divisions, outline, filling.tangled, map);
    if (!result.to_halve.empty()) return result;
  }

  Chart chart{gauge, map, std::move(filling.triangulation)};
  chart.sites.resize(chart.mesh.node_count());
  for (std::size_t corner = 0; corner < outline.sites.size(); ++corner) {
    const int node = filling.nodes[corner];
    chart.sites[node] = outline.sites[corner];
    if (!gauge.is_flat()) chart.mesh.set_metric(node, chart.survey(chart.sites[node]));
  }
  chart.mesh.make_delaunay();
  if (gauge.is_astray()) {
    result.missed = gauge.gap();
  } else if (!gauge.is_flat()) {
    follow_creases(chart);
    result.missed = refine(chart);
  }
  result.boundary = std::move(outline.stations);
  collect(chart, face, filling.splices, result);
  return result;
}

}  // namespace tenon::mesh
