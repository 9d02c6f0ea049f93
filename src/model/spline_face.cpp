#include "model/spline_face.hpp"

#include "geom/closest.hpp"
#include "geom/fit.hpp"

namespace tenon {
namespace {

/// Of a pcurve that is fitted anew, in radians.
constexpr double kAngleTolerance = 1e-8;

}  // namespace

void convert_to_spline(Brep& brep, Face& face) {
  UvBox box = uv_box(brep, face);
  const UvBox domain = domain_of(face.surface);
  box = {{domain.u.clamp(box.u.min), domain.u.clamp(box.u.max)},
         {domain.v.clamp(box.v.min), domain.v.clamp(box.v.max)}};
  const Surface spline = to_nurbs(face.surface, box);
  for (Loop& loop : face.loops) {
    for (Coedge& use : loop) {
      const Edge& edge = brep.edges[use.edge];
      if (edge.is_pole()) continue;
      const Curve& pcurve = brep.curves[use.pcurve];
      const auto on_spline = [&](double t) {
        const Uv uv = as_uv(point_at(pcurve, t));
        return as_vec3(closest_point_near(spline, point_at(face.surface, uv), box.clamp(uv)).uv);
      };
      use.pcurve = brep.curves.add(fit_curve(on_spline, smooth_breaks(pcurve, edge.range), kAngleTolerance).curve);
    }
  }
  face.surface = spline;
}

}  // namespace tenon
