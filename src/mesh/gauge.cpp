#include "mesh/gauge.hpp"

#include <algorithm>

#include "geom/closest.hpp"

namespace tenon::mesh {
namespace {

constexpr int kMostPieces = 128, kFinestLattice = 48;

/// How far a side may sag, as a fraction of its triangle's width, and the least that this asks, of the face's size.
constexpr double kSagPerWidth = 0.3, kLeastSag = 1e-4;

/// The largest size of the cubic with these values and slopes at 0 and 1.
double cubic_extreme(double start, double start_slope, double end, double end_slope) {
  const double rise = end - start, a = start_slope + end_slope - 2 * rise, b = rise - start_slope - a;
  double extreme = std::max(std::abs(start), std::abs(end));
  const double discriminant = b * b - 3 * a * start_slope;
  if (discriminant <= 0) return extreme;
  const double q = -b - std::copysign(std::sqrt(discriminant), b);
  for (const double t : {q / (3 * a), start_slope / q}) {
    if (t > 0 && t < 1) extreme = std::max(extreme, std::abs(start + t * (start_slope + t * (b + t * a))));
  }
  return extreme;
}

}  // namespace

std::vector<double> possible_kinks(const Knots& knots, Interval within) {
  std::vector<double> kinks;
  for (int i = knots.degree + 1; i + knots.degree <= knots.count(); ++i) {
    const double knot = knots.values[i];
    if (knot == knots.values[i + knots.degree - 1] && within.contains(knot)) kinks.push_back(knot);
  }
  return kinks;
}

Gauge::Gauge(const Brep& brep, const Face& face, const Limits& limits)
    : surface_(&face.surface), limits_(limits), box_(uv_box(brep, face)) {
  if (is_flat()) return;
  for (const Loop& loop : face.loops) {
    for (const Coedge& use : loop) gap_ = std::max(gap_, brep.edges[use.edge].tolerance);
  }
  survey();
  if (const auto* spline = std::get_if<NurbsSurface>(surface_)) {
    for (const int axis : {0, 1}) {
      spans_[axis] = spline->knots(axis).breaks(spline->knots(axis).range());
      find_creases(*spline, axis);
    }
  }
}

void Gauge::survey() {
  const UvBox domain = domain_of(*surface_), inner{{domain.u.clamp(box_.u.min), domain.u.clamp(box_.u.max)},
                                                   {domain.v.clamp(box_.v.min), domain.v.clamp(box_.v.max)}};
  const SurfacePoint middle = evaluate(*surface_, inner.at(0.5, 0.5));
  const Uv extent{length(middle.du) * inner.u.width(), length(middle.dv) * inner.v.width()};
  size_ = length(extent) > 0 ? length(extent) : limits_.chord;
  breadth_ = std::min(extent.u, extent.v);

  constexpr std::array<Uv, 5> kSamples{{{0.1, 0.3}, {0.3, 0.9}, {0.51, 0.49}, {0.7, 0.1}, {0.9, 0.7}}};
  Metric sum{0, 0, 0};
  for (const Uv& sample : kSamples) {
    Metric metric;
    probe(inner.at(sample.u, sample.v), metric);
    sum = sum + metric;
  }
  typical_metric_ = sum * (1.0 / kSamples.size());
  edge_sag_ = std::min(sag_beside(middle, typical_metric_, 0), sag_beside(middle, typical_metric_, 1));
  const Metric across = typical_metric_.in_units({inner.u.width(), inner.v.width()});
  singly_curved_ = std::min(across.uu, across.vv) < 0.1;
}

// The sag that suits a side along `axis`, given how wide the metric makes its triangle.
double Gauge::sag_beside(const SurfacePoint& at, const Metric& metric, int axis) const {
  const double width = std::min(breadth_, length(axis == 0 ? at.dv : at.du) / std::sqrt(metric.along(1 - axis)));
  return std::min(limits_.chord, std::max({limits_.finest(), kLeastSag * size_, kSagPerWidth * width}));
}

void Gauge::find_creases(const NurbsSurface& spline, int axis) {
  const double step = 1e-3 * crease_width(axis);
  for (const double knot : possible_kinks(spline.knots(axis), box_[axis].padded(crease_width(axis)))) {
    const auto jumps = [&](double fraction) {
      Uv before = box_.at(fraction, fraction), after = before;
      before[axis] = knot - step;
      after[axis] = knot + step;
      return angle_between(probe(before).normal, probe(after).normal) > kLeastKink;
    };
    if (jumps(0.1) || jumps(0.5) || jumps(0.9)) creases_[axis].push_back(knot);
  }
}

bool Gauge::snap_to_crease(Uv& uv) const {
  bool snapped = false;
  for (const int axis : {0, 1}) {
    const auto crease = std::ranges::lower_bound(creases_[axis], uv[axis] - crease_width(axis));
    if (crease == creases_[axis].end() || *crease > uv[axis] + crease_width(axis)) continue;
    uv[axis] = *crease;
    snapped = true;
  }
  return snapped;
}

// Where one derivative all but vanishes its direction is noise, so the normal is taken a little further in.
Vec3 Gauge::normal(const Uv& uv, const SurfacePoint& at) const {
  const Vec3 product = cross(at.du, at.dv);
  const double area = length(product);
  if (area * box_.u.width() * box_.v.width() > 1e-5 * size_ * breadth_) return product * (1 / area);
  const Uv inward = box_.at(0.5, 0.5) - uv;
  return normal_at(*surface_, uv + inward * 1e-4);
}

Probe Gauge::probe(const Uv& uv) const {
  const SurfacePoint at = evaluate(*surface_, uv);
  return {uv, at.point, normal(uv, at)};
}

Probe Gauge::probe(const Uv& uv, Metric& metric) const {
  const SurfacePoint at = evaluate(*surface_, uv);
  const Vec3 up = normal(uv, at);
  const Metric first{dot(at.du, at.du), dot(at.du, at.dv), dot(at.dv, at.dv)};
  const double area = length(cross(at.du, at.dv));
  if (!(area > 1e-6 * std::sqrt(first.uu * first.vv))) {
    metric = typical_metric_;
    return {uv, at.point, up};
  }

  const Uv inward = box_.at(0.5, 0.5) - uv;
  const Uv step{std::copysign(1e-6 * box_.u.width(), inward.u), std::copysign(1e-6 * box_.v.width(), inward.v)};
  const SurfacePoint along_u = evaluate(*surface_, {uv.u + step.u, uv.v});
  const SurfacePoint along_v = evaluate(*surface_, {uv.u, uv.v + step.v});
  const Metric second{dot(along_u.du - at.du, up) / step.u, dot(along_v.du - at.du, up) / step.v,
                      dot(along_v.dv - at.dv, up) / step.v};

  // Each principal curvature asks for a density along its direction. The metric is the blend of the two fundamental
  // forms that gives both; the small constant keeps it positive along straight lines.
  const double mean = (second.uu * first.vv - 2 * second.uv * first.uv + second.vv * first.uu) / (2 * area * area);
  const double spread = std::sqrt(std::max(mean * mean - second.determinant() / (area * area), 0.0));
  const double straight = 1e-3 / (size_ * size_);
  const auto density = [&](double curvature) {
    const double bend = std::abs(curvature), for_angle = 2 * bend / limits_.angle;
    return std::max(bend / (2 * limits_.chord), std::min(for_angle * for_angle, bend / (2 * grain()))) + straight;
  };
  const double high = density(mean + spread), low = density(mean - spread);
  metric = first * ((high + low) / 2);
  if (spread > 0) metric = metric + (second + first * -mean) * ((high - low) / (2 * spread));
  if (!metric.is_positive()) metric = typical_metric_;

  // A slim triangle must also be short enough for the bend of the parameter line along it, within the surface too.
  const auto against_turning_over = [&](int axis, const Vec3& tangent, const Vec3& next_tangent) {
    const double sag = sag_beside(at, metric, axis);
    return sag < limits_.chord
               ? length(cross(tangent, next_tangent)) / (length(tangent) * std::abs(step[axis]) * 2 * sag)
               : 0;
  };
  const Uv least{against_turning_over(0, at.du, along_u.du), against_turning_over(1, at.dv, along_v.dv)};
  metric = {std::max(metric.uu, least.u), metric.uv, std::max(metric.vv, least.v)};
  return {uv, at.point, up};
}

// A side is not traversed at the surface's own speed, so the foot of the perpendicular may be off the guess.
Gauge::Sounding Gauge::sound(const Vec3& point, Uv guess) const {
  Sounding best{};
  double least = kInfinity;
  Uv nearest = guess;
  for (int attempt = 0; attempt < 4; ++attempt) {
    const SurfacePoint at = evaluate(*surface_, guess);
    const Vec3 offset = at.point - point, up = normal(guess, at);
    const double squared = squared_length(offset), height = dot(offset, up);
    if (!(squared < least)) break;
    const bool settled = attempt > 0 && std::abs(height - best.height) < 0.01 * limits_.chord;
    least = squared;
    nearest = guess;
    best = {height, up};
    if (settled || squared - height * height < limits_.chord * limits_.chord) return best;
    const Metric first{dot(at.du, at.du), dot(at.du, at.dv), dot(at.dv, at.dv)};
    if (!(first.determinant() > 0)) break;
    const Uv pull{dot(offset, at.du), dot(offset, at.dv)};
    const Uv step{first.vv * pull.u - first.uv * pull.v, first.uu * pull.v - first.uv * pull.u};
    guess = box_.clamp(guess - step * (1 / first.determinant()));
  }
  // Newton's steps went astray, and a height over some far tangent plane says nothing. A descent is slower, but sure.
  nearest = box_.clamp(closest_point_near(*surface_, point, nearest).uv);
  const SurfacePoint at = evaluate(*surface_, nearest);
  if (!(squared_length(at.point - point) < least)) return best;
  const Vec3 up = normal(nearest, at);
  return {dot(at.point - point, up), up};
}

// How many cubic spans' worth of shape lies between two values of a parameter.
double Gauge::detail(int axis, double from, double to) const {
  const std::vector<double>& spans = spans_[axis];
  if (spans.size() < 2) return 0;
  const auto position = [&](double value) {
    const auto end = std::upper_bound(spans.begin() + 1, spans.end() - 1, value);
    return static_cast<double>(end - spans.begin()) + Interval{end[-1], end[0]}.fraction(value);
  };
  return std::abs(position(to) - position(from)) * std::get<NurbsSurface>(*surface_).knots(axis).degree / 3;
}

double Gauge::knot_spans(int axis) const {
  return spans_[axis].empty() ? 0 : detail(axis, spans_[axis].front(), spans_[axis].back());
}

// The height and its slope are known at each sample, so a cubic between samples finds the extremes that they miss.
SideReading Gauge::read_side(const Probe& a, const Probe& b) const {
  const double shape = detail(0, a.uv.u, b.uv.u) + detail(1, a.uv.v, b.uv.v);
  const int pieces = 2 * static_cast<int>(std::min(kMostPieces / 2.0, 1 + 0.6 * shape));
  const Vec3 stride = (b.point - a.point) * (1.0 / pieces);
  SideReading reading;
  double widest = 0;
  const Vec3 run = b.point - a.point, aside = cross(a.normal, run) * 0.125;
  Sounding last{0, a.normal};
  for (int i = 1; i <= pieces; ++i) {
    const Sounding here =
        i == pieces ? Sounding{0, b.normal} : sound(a.point + stride * i, a.uv + (b.uv - a.uv) * (1.0 * i / pieces));
    if (2 * i == pieces) reading.middle = here.height;
    reading.worst = std::max(
        reading.worst, cubic_extreme(last.height, -dot(last.normal, stride), here.height, -dot(here.normal, stride)));
    widest = std::max({widest, squared_length(here.normal - a.normal), squared_length(here.normal - b.normal)});
    reading.twist = std::max(reading.twist, std::abs(dot(here.normal, aside)));
    last = here;
  }
  reading.turn = 2 * std::asin(std::min(std::sqrt(widest) / 2, 1.0));
  if (squared_length(run) > breadth_ * breadth_) reading.twist *= breadth_ / length(run);
  return reading;
}

Peak Gauge::find_peak(const std::array<Probe, 3>& corners, const std::array<double, 3>& middles) const {
  const Probe &a = corners[0], &b = corners[1], &c = corners[2];
  Peak peak;
  const auto height_at = [&](const std::array<double, 3>& w) {
    const Vec3 point = a.point + (b.point - a.point) * w[1] + (c.point - a.point) * w[2];
    const Sounding here = sound(point, a.uv * w[0] + b.uv * w[1] + c.uv * w[2]);
    for (const Probe& corner : corners) peak.cosine = std::min(peak.cosine, dot(here.normal, corner.normal));
    return here.height;
  };
  const auto search = [&](int order, const auto& height) {
    const double unit = 1.0 / order;
    for (int i = 1; i < order; ++i) {
      for (int j = 1; i + j < order; ++j) {
        const std::array weights{i * unit, j * unit, (order - i - j) * unit};
        if (const double size = std::abs(height(weights)); size > peak.height) peak = {weights, size, peak.cosine};
      }
    }
  };

  // The cubic that has the heights at the middles of the sides and at the centroid, and the sides' skews.
  std::array<double, 3> skews{};
  for (int i = 0; i < 3; ++i) {
    const Probe &start = corners[i], &end = corners[(i + 1) % 3];
    skews[i] = -dot(start.normal + end.normal, end.point - start.point) / 2;
  }
  const double bulge = 27 * height_at({1.0 / 3, 1.0 / 3, 1.0 / 3}) - 12 * (middles[0] + middles[1] + middles[2]);
  const auto cubic = [&](const std::array<double, 3>& w) {
    const auto side = [&](int i, int j) { return w[i] * w[j] * (4 * middles[i] + skews[i] * (w[i] - w[j])); };
    return side(0, 1) + side(1, 2) + side(2, 0) + bulge * w[0] * w[1] * w[2];
  };
  search(3, cubic);
  if (peak.height > 0.6 * limits_.chord) search(12, cubic);

  // A cubic says too little about a triangle that covers several of a spline's spans.
  const auto reach = [&](int axis) {
    const auto [low, high] = std::minmax({a.uv[axis], b.uv[axis], c.uv[axis]});
    return detail(axis, low, high);
  };
  const int order = static_cast<int>(std::min<double>(kFinestLattice, 2.5 + 1.5 * std::sqrt(reach(0) * reach(1))));
  if (order > 3) search(order, height_at);
  return peak;
}

}  // namespace tenon::mesh
