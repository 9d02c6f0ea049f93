// A face's triangulation, with what each node stands for on the surface.
#pragma once

#include <vector>

#include "mesh/gauge.hpp"
#include "mesh/triangulation.hpp"

namespace tenon::mesh {

/// Stretches a box of parameters over the whole grid.
class GridMap {
 public:
  explicit GridMap(const UvBox& box) : origin_{box.u.min, box.v.min} {
    for (const int axis : {0, 1}) unit_[axis] = box[axis].width() > 0 ? box[axis].width() / kGridSize : 1;
  }

  GridPoint to_grid(const Uv& uv) const {
    return GridPoint::near({(uv.u - origin_.u) / unit_.u, (uv.v - origin_.v) / unit_.v});
  }
  Uv to_uv(const GridPoint& point) const { return origin_ + Uv{point.u * unit_.u, point.v * unit_.v}; }
  Metric to_grid(const Metric& metric) const { return metric.in_units(unit_); }

 private:
  Uv origin_, unit_;
};

struct Site {
  static constexpr int kInside = -1, kNoPole = -1;

  Probe probe;
  int corner = kInside;     ///< Of the boundary.
  int pole_axis = kNoPole;  ///< At a pole, the parameter that does not move the point.
  bool on_crease = false;

  /// The normal depends on the direction from which the site is reached.
  bool is_singular() const { return pole_axis != kNoPole || on_crease; }
};

struct Chart {
  const Gauge& gauge;
  GridMap map;
  Triangulation mesh;
  std::vector<Site> sites;  ///< One for each node.

  /// Probes the surface at the site, and returns the metric for its node.
  Metric survey(Site& site) const;
  /// Inserts a node inside the face.
  int insert(const GridPoint& point, const Triangulation::Place& place);
  /// The surface at a node, as it is reached from `toward`.
  Probe approach(int node, const Uv& toward) const;
  /// The same at each corner, from inside the triangle.
  std::array<Probe, 3> probes(const std::array<int, 3>& corners) const;
};

/// Makes fixed edges of the creases, so that no triangle is folded over one.
void follow_creases(Chart& chart);

}  // namespace tenon::mesh
