#include "opennurbs/write/patch.hpp"

#include <algorithm>

#include "geom/fit.hpp"

namespace tenon::opennurbs {
namespace {

bool is_angle(const Surface& surface, int axis) {
  return period_of(surface, axis) > 0 || std::holds_alternative<Sphere>(surface) ||
         std::holds_alternative<Torus>(surface);
}

/// Of the longest of three lines across the surface.
double extent_of(const NurbsSurface& spline, int axis) {
  double longest = 0;
  for (const double fraction : {0.0, 0.5, 1.0}) {
    const NurbsCurve line = iso_curve(spline, axis, spline.domain()[1 - axis].at(fraction));
    longest = std::max(longest, rough_length(line, line.range()));
  }
  return longest > 0 ? longest : 1;
}

/// The parameter of a rational quadratic arc is linear in the tangent of half the angle from its middle.
double arc_parameter(const std::vector<double>& spans, double angle) {
  const auto end = std::upper_bound(spans.begin() + 1, spans.end() - 1, angle);
  const Interval span{*(end - 1), *end};
  return span.middle() + span.width() / 2 * std::tan((angle - span.middle()) / 2) / std::tan(span.width() / 4);
}

/// Where coordinate `axis` passes `level`, given that it is on different sides at the ends of `range`.
double crossing(const Curve& curve, int axis, double level, Interval range) {
  const bool starts_below = point_at(curve, range.min)[axis] < level;
  for (int step = 0; step < 40; ++step) {
    const double middle = range.middle();
    ((point_at(curve, middle)[axis] < level) == starts_below ? range.min : range.max) = middle;
  }
  return range.middle();
}

}  // namespace

Patch::Patch(const Surface& surface, const UvBox& box) : spline_(to_nurbs(surface, box)), box_(box) {
  for (int axis = 0; axis < 2; ++axis) {
    Knots& knots = axis == 0 ? spline_.u : spline_.v;
    if (is_angle(surface, axis)) spans_[axis] = knots.breaks(knots.range());
    knots = rescaled({knots, {}}, {0, extent_of(spline_, axis)}).knots;
  }
}

Uv Patch::map(const Uv& uv) const {
  const auto fraction = [&](int axis) {
    return box_[axis].fraction(spans_[axis].empty() ? uv[axis] : arc_parameter(spans_[axis], uv[axis]));
  };
  return spline_.domain().at(fraction(0), fraction(1));
}

/// The image has a jump in curvature at each knot of the spline, as well as at the curve's own.
std::vector<double> Patch::breaks_of(const Arc& pcurve) const {
  std::vector<double> breaks = smooth_breaks(pcurve.curve, pcurve.range);
  const std::vector<double> samples = subdivided(breaks, 4);
  const double apart = 1e-6 * pcurve.range.width();
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const Vec3 from = point_at(pcurve.curve, samples[i - 1]), to = point_at(pcurve.curve, samples[i]);
    for (int axis = 0; axis < 2; ++axis) {
      for (const double level : spans_[axis]) {
        if ((from[axis] < level) == (to[axis] < level)) continue;
        const double t = crossing(pcurve.curve, axis, level, {samples[i - 1], samples[i]});
        const auto next = std::lower_bound(breaks.begin() + 1, breaks.end() - 1, t);
        if (*next - t > apart && t - *(next - 1) > apart) breaks.insert(next, t);
      }
    }
  }
  return breaks;
}

NurbsCurve Patch::map(const Arc& pcurve) const {
  if (spans_[0].empty() && spans_[1].empty()) {
    NurbsCurve curve = to_nurbs(pcurve.curve, pcurve.range);
    for (Vec4& control : curve.points) control = weighted(as_vec3(map(as_uv(control.point()))), control.w);
    return curve;
  }
  const UvBox domain = spline_.domain();
  const auto image = [&](double t) { return as_vec3(map(as_uv(point_at(pcurve.curve, t)))); };
  const FittedCurve fitted = fit_curve(image, breaks_of(pcurve), kAccuracy * std::max(domain.u.max, domain.v.max));
  return to_nurbs(fitted.curve, pcurve.range);
}

}  // namespace tenon::opennurbs
