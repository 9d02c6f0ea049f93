// A pipe runs straight towards each of its points, changing its diameters on the way, and rounds the corner there
// with a piece of a torus.
#include "brlcad/read/primitives.hpp"
#include "brlcad/trees.hpp"
#include "geom/transform.hpp"

namespace tenon::brlcad {
namespace {

using csg::Operation;

/// Lengths and angles below this share are taken for zero.
constexpr double kNothing = 1e-9;

struct Station {
  Vec3 point;
  double bore = 0, radius = 0, bend_radius = 0;
};

std::vector<Station> read_stations(Decoder in) {
  std::vector<Station> stations;
  for (std::size_t left = in.count(6 * sizeof(double)); left > 0; --left) {
    const Station station{in.vector(), in.real() / 2, in.real() / 2, in.real()};
    if (station.bore < 0 || station.radius <= station.bore) throw Error("its wall has no thickness");
    if (stations.empty() || stations.back().point != station.point) stations.push_back(station);
  }
  if (stations.size() < 2) throw Error("it has fewer than two points");
  return stations;
}

int add_run(CsgTree& tree, const Station& from, const Station& to) {
  const double height = distance(from.point, to.point);
  const Transform map = placement(Frame::along(from.point, to.point - from.point));
  const int outside = add_node(tree, {csg::Frustum{height, from.radius, to.radius}, map});
  if (from.bore + to.bore == 0) return outside;
  return add_boolean(tree, Operation::subtract, outside,
                     add_node(tree, {csg::Frustum{height, from.bore, to.bore}, map}));
}

/// From `start`, turning by `angle` from the direction `before` towards `after`.
int add_bend(CsgTree& tree, const Station& start, const Vec3& before, const Vec3& after, double angle) {
  if (!(start.bend_radius > 0)) throw Error("one of its bends has no radius");
  const Vec3 axis = normalized(cross(before, after)), outward = cross(before, axis);
  const Transform map = placement(Frame::along(start.point - outward * start.bend_radius, axis, outward));
  int ring = add_node(tree, {csg::Ring{start.bend_radius, start.radius}, map});
  if (start.bore > 0) {
    ring =
        add_boolean(tree, Operation::subtract, ring, add_node(tree, {csg::Ring{start.bend_radius, start.bore}, map}));
  }
  const Interval heights{-1.1 * start.radius, 1.1 * start.radius};
  const int sector = add_node(tree, {sector_prism({0, angle}, start.bend_radius + start.radius, heights), map});
  return add_boolean(tree, Operation::intersect, ring, sector);
}

}  // namespace

CsgTree read_pipe(Decoder in, ReadBudget& budget) {
  const std::vector<Station> stations = read_stations(in);
  budget.add_entities(stations.size());
  CsgTree tree;
  std::vector<int> pieces;
  Station from = stations.front();
  for (std::size_t i = 1; i < stations.size(); ++i) {
    const Vec3 corner = stations[i].point, before = normalized(corner - stations[i - 1].point);
    const Vec3 after = i + 1 < stations.size() ? normalized(stations[i + 1].point - corner) : before;
    const double sine = length(cross(before, after));
    const double angle = sine > kNothing ? std::atan2(sine, dot(before, after)) : 0;
    const double setback = stations[i].bend_radius * std::tan(angle / 2);
    Station to = stations[i];
    to.point = corner - before * setback;
    if (distance(from.point, to.point) > kNothing * to.radius) pieces.push_back(add_run(tree, from, to));
    if (setback != 0) pieces.push_back(add_bend(tree, to, before, after, angle));
    from = to;
    from.point = corner + after * setback;
  }
  if (pieces.empty()) throw Error("it has no length");
  add_union(tree, std::move(pieces));
  return tree;
}

}  // namespace tenon::brlcad
