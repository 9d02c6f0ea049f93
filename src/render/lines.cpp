#include "render/lines.hpp"

#include <algorithm>
#include <iterator>

#include "base/parallel.hpp"

namespace tenon::draw {
namespace {

std::vector<Vec3> points_along(const Curve& curve, Interval range, double sag) {
  std::vector<Vec3> points;
  for (const double t : flatten(curve, range, sag)) points.push_back(point_at(curve, t));
  return points;
}

std::vector<Polyline> edge_lines(const Brep& brep, const Edge& edge, std::span<const EdgeUse> uses, double sag) {
  const bool seam = uses.size() == 2 && uses[0].face == uses[1].face;
  if (seam || edge.is_pole()) return {};
  const LineKind kind = uses.size() == 1 ? LineKind::free_edge : edge.smooth ? LineKind::smooth_edge : LineKind::edge;
  return {{kind, points_along(brep.curves[edge.curve], edge.range, sag), edge.tolerance}};
}

/// The values of parameter `axis`, ascending, at which the loops cross the line where the other one is `fixed`.
std::vector<double> crossings(const std::vector<std::vector<Uv>>& loops, int axis, double fixed) {
  const int other = 1 - axis;
  std::vector<double> found;
  for (const std::vector<Uv>& corners : loops) {
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Uv& a = corners[i];
      const Uv& b = corners[(i + 1) % corners.size()];
      if ((a[other] < fixed) == (b[other] < fixed)) continue;
      found.push_back(a[axis] + (b[axis] - a[axis]) * (fixed - a[other]) / (b[other] - a[other]));
    }
  }
  std::ranges::sort(found);
  return found;
}

std::vector<Polyline> iso_lines(const Brep& brep, const Face& face, double sag, int count) {
  std::vector<std::vector<Uv>> loops;
  UvBox box;
  for (const Loop& loop : face.loops) {
    for (const Uv& corner : loops.emplace_back(uv_polygon(brep, loop, 2e-4))) box.add(corner);
  }
  std::vector<Polyline> lines;
  for (int axis = 0; axis < 2; ++axis) {
    for (int i = 0; i < count; ++i) {
      // Half a step from each side spaces them evenly across a seam too.
      const double fixed = box[1 - axis].at((i + 0.5) / count);
      const std::vector<double> ends = crossings(loops, axis, fixed);
      const Curve curve = iso_curve(face.surface, axis, fixed);
      for (std::size_t k = 0; k + 1 < ends.size(); k += 2) {
        if (ends[k] == ends[k + 1]) continue;
        lines.push_back({LineKind::iso_curve, points_along(curve, {ends[k], ends[k + 1]}, sag)});
      }
    }
  }
  return lines;
}

}  // namespace

std::vector<Polyline> lines_of(const Brep& brep, double sag, int iso_count) {
  const EdgeUses uses(brep);
  std::vector<std::vector<Polyline>> found(brep.edges.size() + brep.faces.size());
  parallel_for(found.size(), [&](std::size_t i) {
    if (i < brep.edges.size()) {
      found[i] = edge_lines(brep, brep.edges[Id<Edge>(i)], uses[Id<Edge>(i)], sag);
    } else {
      found[i] = iso_lines(brep, brep.faces[Id<Face>(i - brep.edges.size())], sag, iso_count);
    }
  });

  std::vector<Polyline> lines;
  for (std::vector<Polyline>& some : found) std::ranges::move(some, std::back_inserter(lines));
  for (const Wire& wire : brep.wires) {
    for (const Arc& arc : wire.arcs) {
      lines.push_back({LineKind::wire, points_along(arc.curve, arc.range, sag), 0, wire.attributes.color});
    }
  }
  for (const Point& point : brep.points) {
    lines.push_back({LineKind::point, {point.position, point.position}, 0, point.attributes.color});
  }
  return lines;
}

}  // namespace tenon::draw
