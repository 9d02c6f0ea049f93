#include "mesh/chart.hpp"

namespace tenon::mesh {
namespace {

/// Divides each edge that crosses the line on which coordinate `axis` is `level`, and says whether there was one.
bool divide_crossing_edges(Chart& chart, int axis, std::int32_t level) {
  const Triangulation& mesh = chart.mesh;
  bool divided = false;
  for (int side = 0; side < mesh.side_count(); ++side) {
    if (mesh.winding(side / 3) != 1) continue;
    const GridPoint a = mesh.at(mesh.from(side)), b = mesh.at(mesh.to(side));
    if (a[axis] >= level || b[axis] <= level) continue;
    const double fraction = static_cast<double>(level - a[axis]) / (b[axis] - a[axis]);
    const GridPoint point = GridPoint::near(a.real() + (b.real() - a.real()) * fraction);
    if (!mesh.can_divide(side, point)) continue;
    chart.insert(point, {Triangulation::Place::Kind::on_side, side});
    divided = true;
  }
  return divided;
}

}  // namespace

Metric Chart::survey(Site& site) const {
  Uv uv = site.probe.uv;
  site.on_crease = gauge.snap_to_crease(uv);
  Metric metric;
  if (site.is_singular()) {
    gauge.probe(uv + (gauge.box().at(0.49, 0.49) - uv) * 1e-2, metric);
    site.probe = gauge.probe(uv);
  } else {
    site.probe = gauge.probe(uv, metric);
  }
  return map.to_grid(metric);
}

int Chart::insert(const GridPoint& point, const Triangulation::Place& place) {
  sites.push_back({.probe = {map.to_uv(point)}});
  const int node = mesh.add_node(point, survey(sites.back()));
  mesh.insert(node, place);
  return node;
}

Probe Chart::approach(int node, const Uv& toward) const {
  const Site& site = sites[node];
  if (!site.is_singular()) return site.probe;
  Uv uv = site.probe.uv;
  if (site.pole_axis != Site::kNoPole) uv[site.pole_axis] = toward[site.pole_axis];
  return gauge.probe(uv + (toward - uv) * 1e-5);
}

std::array<Probe, 3> Chart::probes(const std::array<int, 3>& corners) const {
  const auto from_between = [&](int node, int a, int b) {
    return approach(node, (sites[a].probe.uv + sites[b].probe.uv) * 0.5);
  };
  const auto [a, b, c] = corners;
  return {from_between(a, b, c), from_between(b, c, a), from_between(c, a, b)};
}

void follow_creases(Chart& chart) {
  Triangulation& mesh = chart.mesh;
  for (const int axis : {0, 1}) {
    for (const double crease : chart.gauge.creases(axis)) {
      const std::int32_t level = chart.map.to_grid(Uv{crease, crease})[axis];
      while (divide_crossing_edges(chart, axis, level)) continue;
      for (int side = 0; side < mesh.side_count(); ++side) {
        if (mesh.at(mesh.from(side))[axis] == level && mesh.at(mesh.to(side))[axis] == level) mesh.fix(side);
      }
    }
  }
}

}  // namespace tenon::mesh
