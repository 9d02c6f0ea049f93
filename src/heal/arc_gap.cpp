#include "heal/arc_gap.hpp"

#include "geom/closest.hpp"

namespace tenon::heal {
namespace {

/// Only the distance of a's samples from b, with b taken the given way round.
double one_sided_gap(const ArcView& a, const ArcView& b, bool opposite, double limit) {
  const int samples = std::holds_alternative<NurbsCurve>(*a.curve) ? 7 : std::holds_alternative<Line>(*b.curve) ? 1 : 3;
  double widest = 0;
  for (int i = 1; i <= samples; ++i) {
    const double fraction = i / (samples + 1.0);
    const Vec3 target = a.at(fraction);
    CurveFoot foot = closest_point_near(*b.curve, b.range, target, b.range.at(opposite ? 1 - fraction : fraction));
    if (foot.distance > limit) foot = closest_point(*b.curve, b.range, target);
    if (!(foot.distance <= limit)) return kInfinity;
    widest = std::max(widest, foot.distance);
  }
  return widest;
}

}  // namespace

ArcGap gap_between(const ArcView& a, const ArcView& b, double limit) {
  const Vec3 a0 = a.at(0), a1 = a.at(1), b0 = b.at(0), b1 = b.at(1);
  const double alike = std::max(distance(a0, b0), distance(a1, b1));
  const double crossed = std::max(distance(a0, b1), distance(a1, b0));
  if (!(std::min(alike, crossed) <= limit)) return {kInfinity, false};

  bool opposite = crossed < alike;
  if (std::max(alike, crossed) <= limit && distance(a0, a.at(0.5)) > distance(a0, a1)) {
    // Closed curves: the ends say nothing about the direction.
    opposite = closest_point(*b.curve, b.range, a.at(0.3)).t > closest_point(*b.curve, b.range, a.at(0.7)).t;
  }
  double gap = std::max(opposite ? crossed : alike, one_sided_gap(a, b, opposite, limit));
  if (gap <= limit) gap = std::max(gap, one_sided_gap(b, a, opposite, limit));
  return {gap, opposite};
}

}  // namespace tenon::heal
