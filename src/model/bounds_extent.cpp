#include "model/bounds_extent.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/bounds_spline.hpp"
#include "model/face_region.hpp"
#include "model/face_tiles.hpp"

namespace tenon {
namespace {

double arc_reach(const Curve& curve, Interval range, const Vec3& direction, double floor) {
  if (const auto* spline = std::get_if<NurbsCurve>(&curve)) {
    return spline_reach(restricted(*spline, range), direction, floor);
  }
  const Transform height_as_x{{direction.x, 0, 0}, {direction.y, 0, 0}, {direction.z, 0, 0}, {}};
  return std::max(floor, hull_box(transformed(curve, height_as_x), range).max.x);
}

/// The values in `range` that are whole turns from `angle`.
std::vector<double> turns_within(double angle, Interval range) {
  std::vector<double> angles;
  for (double turn = std::ceil((range.min - angle) / kTurn); angle + turn * kTurn <= range.max; ++turn) {
    angles.push_back(angle + turn * kTurn);
  }
  return angles;
}

}  // namespace

double reach_of(const Box& box, const Vec3& direction) {
  if (box.empty()) return -kInfinity;
  double reach = 0;
  for (int axis = 0; axis < 3; ++axis) reach += direction[axis] * (direction[axis] > 0 ? box.max : box.min)[axis];
  return reach;
}

bool can_bulge(const Surface& surface) {
  if (const auto* spline = std::get_if<NurbsSurface>(&surface)) return spline->u.count() > 2 && spline->v.count() > 2;
  return std::holds_alternative<Sphere>(surface) || std::holds_alternative<Torus>(surface);
}

Extent::Extent(const Brep& brep, std::span<const Id<Face>> faces) : brep_(&brep) {
  std::vector<Id<Edge>> edges;
  for (const Id<Face> id : faces) {
    const Face& face = brep.faces[id];
    for (const Loop& loop : face.loops) {
      for (const Coedge& use : loop) edges.push_back(use.edge);
    }
    if (!can_bulge(face.surface)) continue;
    if (const std::optional<UvBox> box = used_domain(brep, face)) {
      domes_.push_back({&face, *box, hull_box(to_nurbs(face.surface, *box).points)});
    }
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  for (const Id<Edge> id : edges) {
    const Edge& edge = brep.edges[id];
    if (edge.is_pole()) {
      corners_.push_back(brep.vertices[edge.start].point);
    } else {
      add(brep.curves[edge.curve], edge.range);
    }
  }
}

Extent::Extent(const Brep& brep) {
  for (const Wire& wire : brep.wires) {
    for (const Arc& arc : wire.arcs) add(arc.curve, arc.range);
  }
  for (const Point& point : brep.points) corners_.push_back(point.position);
}

Extent::Extent(std::vector<Vec3> points) : corners_(std::move(points)) {}

void Extent::add(const Curve& curve, Interval range) {
  corners_.push_back(point_at(curve, range.min));
  corners_.push_back(point_at(curve, range.max));
  if (!std::holds_alternative<Line>(curve) && range.width() > 0)
    bends_.push_back({&curve, range, hull_box(curve, range)});
}

double Extent::reach(const Vec3& direction, double floor) const {
  for (const Vec3& corner : corners_) floor = std::max(floor, dot(direction, corner));
  for (const Bend& bend : bends_) {
    if (reach_of(bend.hull, direction) > floor) floor = arc_reach(*bend.curve, bend.range, direction, floor);
  }
  for (const Dome& dome : domes_) {
    if (reach_of(dome.hull, direction) > floor) floor = reach_inside(dome, direction, floor);
  }
  return floor;
}

Box Extent::tight_box() const {
  return box_from_reach([this](const Vec3& direction) { return reach(direction); });
}

double Extent::reach_inside(const Dome& dome, const Vec3& direction, double floor) const {
  std::optional<FaceRegion> region;  // most searches never get as far as to need it
  const auto in_face = [&](Uv uv) {
    if (!region) region.emplace(*brep_, *dome.face);
    return region->contains(uv);
  };
  const Surface& surface = dome.face->surface;
  if (const auto* spline = std::get_if<NurbsSurface>(&surface)) {
    return spline_reach(restricted(*spline, dome.parameters), in_face, direction, floor);
  }
  // A sphere or a torus is highest where its normal is the direction, on the side away from the axis.
  const Vec3 local = frame_of(surface)->local_vector(direction);
  for (const double u : turns_within(std::atan2(local.y, local.x), dome.parameters.u)) {
    for (const double v : turns_within(std::atan2(local.z, length(as_uv(local))), dome.parameters.v)) {
      const double height = dot(direction, point_at(surface, {u, v}));
      if (height > floor && in_face({u, v})) floor = height;
    }
  }
  return floor;
}

}  // namespace tenon
