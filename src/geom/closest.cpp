#include "geom/closest.hpp"

#include <algorithm>
#include <utility>

#include "base/overloaded.hpp"

namespace tenon {
namespace {

constexpr int kMostSteps = 40;

/// A step this short, in space, can no longer improve a foot that is `gap` from its target.
double negligible_step(double gap, const Vec3& target) {
  return 1e-5 * gap + 4e-16 * (std::abs(target.x) + std::abs(target.y) + std::abs(target.z));
}

/// Enough samples that a spline bends little between two.
std::vector<double> sample_parameters(const Knots& knots, Interval range) {
  const std::vector<double> breaks = knots.breaks(range);
  const int spans = static_cast<int>(breaks.size()) - 1;
  return subdivided(breaks, std::max(knots.degree / 2 + 1, (2 * knots.degree + spans - 1) / spans));
}

/// The Gauss-Newton step, with a parameter held where it would leave the domain.
Uv descent_step(SurfacePoint at, const Vec3& offset, Uv uv, const UvBox& domain) {
  // Along a pole the derivative is only noise, and following it would send that parameter anywhere.
  const double reach_u = length(at.du) * domain.u.width(), reach_v = length(at.dv) * domain.v.width();
  if (reach_u < 1e-7 * reach_v && (uv.v == domain.v.min || uv.v == domain.v.max)) at.du = {};
  if (reach_v < 1e-7 * reach_u && (uv.u == domain.u.min || uv.u == domain.u.max)) at.dv = {};
  const double uu = dot(at.du, at.du), vv = dot(at.dv, at.dv), mixed = dot(at.du, at.dv);
  const Uv pull{dot(offset, at.du), dot(offset, at.dv)};
  const double determinant = uu * vv - mixed * mixed;
  const auto alone = [&](int axis, double other_step) {
    const double square = axis == 0 ? uu : vv;
    return square > 0 ? domain[axis].clamp(uv[axis] + (pull[axis] - mixed * other_step) / square) - uv[axis] : 0;
  };
  if (determinant > 1e-13 * uu * vv) {
    const Uv step{(vv * pull.u - mixed * pull.v) / determinant, (uu * pull.v - mixed * pull.u) / determinant};
    if (domain.contains(uv + step)) return step;
    const Uv held = domain.clamp(uv + step) - uv;
    const Uv along_v{held.u, alone(1, held.u)}, along_u{alone(0, held.v), held.v};
    const auto miss = [&](Uv s) { return squared_length(at.du * s.u + at.dv * s.v - offset); };
    return miss(along_u) < miss(along_v) ? along_u : along_v;
  }
  const double first = alone(0, 0);
  return {first, alone(1, first)};
}

SurfaceFoot descend(const NurbsSurface& spline, const Vec3& target, Uv seed) {
  const UvBox domain = spline.domain();
  Uv uv = domain.clamp(seed);
  SurfacePoint at = spline.evaluate(uv);
  double gap = distance(at.point, target);
  for (int i = 0; i < kMostSteps; ++i) {
    Uv step = descent_step(at, target - at.point, uv, domain);
    double stride = length(at.du * step.u + at.dv * step.v);
    for (int halving = 0;; ++halving, step = step * 0.5, stride /= 2) {
      if (!(stride > negligible_step(gap, target)) || halving == 10) return {uv, gap};
      const SurfacePoint next = spline.evaluate(domain.clamp(uv + step));
      const double next_gap = distance(next.point, target);
      if (next_gap < gap) {
        uv = domain.clamp(uv + step);
        at = next;
        gap = next_gap;
        break;
      }
    }
  }
  return {uv, gap};
}

/// The v and the distance of the nearest point on the profile, for a target at `radius` from the axis and at `height`.
CurveFoot profile_foot(const Cylinder& s, double radius, double height) {
  return {height, std::abs(radius - s.radius)};
}

CurveFoot profile_foot(const Cone& s, double radius, double height) {
  double v = (height + s.slope * (radius - s.radius)) / (1 + s.slope * s.slope);
  if (s.radius + s.slope * v < 0) v = s.apex_height();
  return {v, length(Uv{radius - s.radius - s.slope * v, height - v})};
}

CurveFoot profile_foot(const Sphere& s, double radius, double height) {
  return {std::atan2(height, radius), std::abs(length(Uv{radius, height}) - s.radius)};
}

CurveFoot profile_foot(const Torus& s, double radius, double height) {
  const Uv from_center{radius - s.major, height};
  const double v = std::atan2(from_center.v, from_center.u);
  if (s.is_ring() || s.major + s.minor * std::cos(v) >= 0) return {v, std::abs(length(from_center) - s.minor)};
  const double on_axis = std::copysign(std::acos(-s.major / s.minor), height);
  return {on_axis, length(Uv{radius, height - s.minor * std::sin(on_axis)})};
}

}  // namespace

CurveFoot closest_point_near(const Curve& curve, Interval range, const Vec3& target, double seed) {
  double t = range.clamp(seed);
  CurvePoint at = evaluate(curve, t);
  double gap = distance(at.point, target);
  for (int i = 0; i < kMostSteps; ++i) {
    const double speed = length(at.derivative);
    if (!(speed > 0)) break;
    double step = range.clamp(t + dot(target - at.point, at.derivative) / (speed * speed)) - t;
    for (int halving = 0;; ++halving, step /= 2) {
      if (!(std::abs(step) * speed > negligible_step(gap, target)) || halving == 10) return {t, gap};
      const CurvePoint next = evaluate(curve, range.clamp(t + step));
      if (const double next_gap = distance(next.point, target); next_gap < gap) {
        t = range.clamp(t + step);
        at = next;
        gap = next_gap;
        break;
      }
    }
  }
  return {t, gap};
}

CurveFoot closest_point(const Curve& curve, Interval range, const Vec3& target) {
  if (!is_finite(target)) return {range.min, kInfinity};
  if (std::holds_alternative<Line>(curve)) return closest_point_near(curve, range, target, range.min);
  const auto* ellipse = std::get_if<Ellipse>(&curve);
  if (ellipse != nullptr && ellipse->is_circle(1e-6)) {
    const Vec3 offset = target - ellipse->center;
    const double angle = std::atan2(dot(offset, ellipse->y), dot(offset, ellipse->x));
    return closest_point_near(curve, range, target, nearest_turn(angle, range.middle(), kTurn));
  }

  // Descend from each chord that could hold a nearer point than the best so far, the nearest chord first.
  const std::vector<double> samples =
      ellipse != nullptr ? angle_breaks(range, 0.3) : sample_parameters(std::get<NurbsCurve>(curve).knots, range);
  std::vector<std::pair<double, std::size_t>> chords;
  Vec3 start = point_at(curve, samples[0]);
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const Vec3 end = point_at(curve, samples[i]);
    chords.emplace_back(distance_to_segment(target, start, end) - 0.25 * distance(start, end), i);
    start = end;
  }
  const auto tried = chords.begin() + static_cast<std::ptrdiff_t>(std::min<std::size_t>(chords.size(), 6));
  std::partial_sort(chords.begin(), tried, chords.end());
  CurveFoot best{range.min, kInfinity};
  for (auto chord = chords.begin(); chord != tried && chord->first < best.distance; ++chord) {
    const double seed = (samples[chord->second - 1] + samples[chord->second]) / 2;
    const CurveFoot foot = closest_point_near(curve, range, target, seed);
    if (foot.distance < best.distance) best = foot;
  }
  return best;
}

SurfaceFoot closest_point_near(const Surface& surface, const Vec3& target, Uv seed) {
  return std::visit(Overloaded{[&](const Plane& plane) {
                                 const Vec3 local = plane.frame.local_point(target);
                                 return SurfaceFoot{as_uv(local), std::abs(local.z)};
                               },
                               [&](const NurbsSurface& spline) { return descend(spline, target, seed); },
                               [&](const auto& turned) {
                                 const Vec3 local = turned.frame.local_point(target);
                                 const CurveFoot foot = profile_foot(turned, length(as_uv(local)), local.z);
                                 return SurfaceFoot{{nearest_turn(std::atan2(local.y, local.x), seed.u, kTurn),
                                                     nearest_turn(foot.t, seed.v, period_of(surface, 1))},
                                                    foot.distance};
                               }},
                    surface);
}

SurfaceSearch::SurfaceSearch(const Surface& surface) : surface_(surface) {
  const auto* spline = std::get_if<NurbsSurface>(&surface);
  if (spline == nullptr) return;
  const auto lines = [](const Knots& knots) {
    return knots.count() > 32 ? knots.breaks(knots.range()) : sample_parameters(knots, knots.range());
  };
  const std::vector<double> us = lines(spline->u), vs = lines(spline->v);
  std::vector<Vec3> below, above;
  for (std::size_t j = 0; j < vs.size(); ++j) {
    std::swap(below, above);
    above.clear();
    for (const double u : us) above.push_back(spline->point({u, vs[j]}));
    for (std::size_t i = 1; j > 0 && i < us.size(); ++i) {
      const Vec3 &a = below[i - 1], &b = below[i], &c = above[i - 1], &d = above[i];
      Cell cell{{(us[i - 1] + us[i]) / 2, (vs[j - 1] + vs[j]) / 2},
                (a + b + c + d) / 4,
                (b - a + d - c) / 4,
                (c - a + d - b) / 4,
                0};
      cell.bulge = length(a + d - b - c) / 4 + 2 * distance(spline->point(cell.middle), cell.center) +
                   0.1 * std::min(length(cell.across), length(cell.along));
      cells_.push_back(cell);
    }
  }
}

double SurfaceSearch::Cell::distance_to(const Vec3& target) const {
  const Vec3 offset = target - center;
  const Uv step = descent_step({center, across, along}, offset, {}, {{-1, 1}, {-1, 1}});
  return length(across * step.u + along * step.v - offset);
}

SurfaceFoot SurfaceSearch::closest(const Vec3& target, double good_enough) const {
  if (cells_.empty()) return closest_point_near(surface_, target, {kPi, 0});
  if (!is_finite(target)) return {cells_.front().middle, kInfinity};

  std::vector<std::pair<double, const Cell*>> order;
  order.reserve(cells_.size());
  for (const Cell& cell : cells_) order.emplace_back(cell.distance_to(target), &cell);
  const auto tried = order.begin() + static_cast<std::ptrdiff_t>(std::min<std::size_t>(order.size(), 24));
  std::partial_sort(order.begin(), tried, order.end());
  SurfaceFoot best{cells_.front().middle, kInfinity};
  for (auto next = order.begin(); next != tried && best.distance > good_enough; ++next) {
    const Cell& cell = *next->second;
    if (next->first - cell.bulge >= best.distance) continue;
    const SurfaceFoot foot = closest_point_near(surface_, target, cell.middle);
    if (foot.distance < best.distance) best = foot;
  }
  return best;
}

}  // namespace tenon
