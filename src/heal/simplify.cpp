#include "heal/simplify.hpp"

#include <algorithm>
#include <utility>

#include "geom/closest.hpp"
#include "geom/flaw.hpp"
#include "geom/recognize.hpp"
#include "heal/chart.hpp"

namespace tenon::heal {
namespace {

/// A point of the whole sphere or torus that the patch does not cover, and that the face therefore cannot.
std::optional<Vec3> point_beyond(const Surface& patch, const Surface& whole_surface, double tolerance) {
  const Uv middle = closest_point_near(whole_surface, point_at(patch, domain_of(patch).at(0.5, 0.5)), {}).uv;
  const Interval v =
      period_of(whole_surface, 1) > 0 ? Interval{middle.v, middle.v + kTurn} : domain_of(whole_surface).v;
  const SurfaceSearch search(patch);
  std::optional<Vec3> furthest;
  double widest = 100 * tolerance;
  for (const double fraction : {0.02, 0.5, 0.98}) {
    const Vec3 opposite = point_at(whole_surface, {middle.u + kPi, v.at(fraction)});
    if (const double gap = search.closest(opposite, widest).distance; gap > widest) {
      widest = gap;
      furthest = opposite;
    }
  }
  return furthest;
}

void replace_surface(DraftFace& face, RecognizedSurface found, double tolerance) {
  if (!face.inside && Chart(found.surface, tolerance).is_closed()) {
    face.outside = point_beyond(face.surface, found.surface, tolerance);
  }
  face.surface = std::move(found.surface);
  face.reversed = face.reversed != found.turned_over;
  for (TrimLoop& loop : face.loops) {
    for (Trim& trim : loop) trim.sketch.reset();
    if (found.turned_over) reverse_loop(loop);
  }
}

}  // namespace

Simplified simplify(DraftFace& face, const Limits& limits) {
  Simplified result;
  if (const auto* spline = std::get_if<NurbsSurface>(&face.surface)) {
    if (auto found = recognize(*spline, limits.same); found && !flaw_of(found->surface)) {
      result = {1, 0, found->deviation};
      replace_surface(face, std::move(*found), limits.same);
    }
  }
  for (TrimLoop& loop : face.loops) {
    for (Trim& trim : loop) {
      const auto* spline = std::get_if<NurbsCurve>(&trim.arc.curve);
      auto found = spline != nullptr ? recognize(*spline, trim.arc.range, limits.same) : std::nullopt;
      if (!found) continue;
      trim.arc = std::move(found->arc);
      ++result.curves;
      result.deviation = std::max(result.deviation, found->deviation);
    }
  }
  return result;
}

}  // namespace tenon::heal
