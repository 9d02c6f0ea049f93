#include "heal/stray_trims.hpp"

#include <fmt/core.h>

#include "geom/closest.hpp"
#include "geom/fit.hpp"

namespace tenon::heal {

void project_stray_trims(DraftFace& face, const Limits& limits, Report& report) {
  const SurfaceSearch search(face.surface);
  const double allowed = std::max(limits.max_repair, limits.point);
  double furthest = 0;
  for (TrimLoop& loop : face.loops) {
    for (Trim& trim : loop) {
      const std::vector<double> breaks = smooth_breaks(trim.arc.curve, trim.arc.range);
      const auto foot_at = [&](double t, double good_enough) {
        return search.closest(point_at(trim.arc.curve, t), good_enough);
      };
      double gap = 0;
      for (const double t : subdivided(breaks, breaks.size() < 4 ? 12 : 4)) {
        gap = std::max(gap, foot_at(t, allowed).distance);
      }
      if (gap <= allowed) continue;
      const auto shadow = [&](double t) { return point_at(face.surface, foot_at(t, 0).uv); };
      trim.arc.curve = fit_curve(shadow, breaks, std::max(limits.same, allowed / 100)).curve;
      trim.edge_key = 0;
      furthest = std::max(furthest, gap);
    }
  }
  if (furthest == 0) return;
  warn(report, "edge-projected", face.attributes.source,
       fmt::format("the boundary was up to {:.3g} mm from the surface, and was moved onto it", furthest), furthest);
}

}  // namespace tenon::heal
