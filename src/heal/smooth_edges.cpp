#include "heal/smooth_edges.hpp"

#include <algorithm>

#include "base/parallel.hpp"

namespace tenon::heal {
namespace {

constexpr std::size_t kEdgesPerTask = 256;

Vec3 normal_beside(const Brep& brep, const EdgeUse& use, double t) {
  const Face& face = brep.faces[use.face];
  const Vec3 normal = normal_at(face.surface, as_uv(point_at(brep.curves[coedge_at(brep, use).pcurve], t)));
  return face.reversed ? -normal : normal;
}

/// The ends are left out, since a face may have a pole there.
bool is_smooth(const Brep& brep, const Edge& edge, std::span<const EdgeUse> uses, double widest_chord) {
  if (edge.is_pole() || uses.size() != 2 || uses[0].face == uses[1].face) return false;
  const auto* spline = std::get_if<NurbsCurve>(&brep.curves[edge.curve]);
  const int samples = spline != nullptr ? std::clamp(spline->knots.count(), 7, 31) : 7;
  for (int i = 0; i < samples; ++i) {
    const double t = edge.range.at((i + 0.5) / samples);
    if (!(distance(normal_beside(brep, uses[0], t), normal_beside(brep, uses[1], t)) <= widest_chord)) return false;
  }
  return true;
}

}  // namespace

void mark_smooth_edges(Brep& brep, double angle) {
  for (Edge& edge : brep.edges) edge.smooth = false;
  if (angle == 0) return;
  const EdgeUses uses(brep);
  const double widest_chord = 2 * std::sin(angle / 2);
  parallel_blocks(brep.edges.size(), kEdgesPerTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      Edge& edge = brep.edges[Id<Edge>(i)];
      edge.smooth = is_smooth(brep, edge, uses[Id<Edge>(i)], widest_chord);
    }
  });
}

}  // namespace tenon::heal
