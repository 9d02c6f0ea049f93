#include "mesh/edge_division.hpp"

#include <algorithm>

namespace tenon::mesh {
namespace {

/// A side may be only this fraction of its longest where the surface bends across it too: the triangle on it needs
/// the rest.
constexpr double kShareOfDoubleCurve = 0.78;
/// Where samples may miss the worst place.
constexpr double kShareOfSpline = 0.97;
constexpr std::size_t kMostSegments = 1 << 19;

void add_kinks(const NurbsCurve& spline, Interval range, std::vector<double>& stops) {
  const double step = 1e-9 * range.width();
  for (const double knot : possible_kinks(spline.knots, range)) {
    const Vec3 before = spline.evaluate(knot - step).derivative, after = spline.evaluate(knot + step).derivative;
    if (angle_between(normalized(before), normalized(after)) > kLeastKink) stops.push_back(knot);
  }
}

void add_crease_crossings(const Flank& flank, int axis, Interval range, std::vector<double>& stops) {
  if (flank.gauge->creases(axis).empty()) return;
  const std::vector<double> breaks = smooth_breaks(*flank.pcurve, range);
  std::vector<Uv> samples;  // Each is (t, the pcurve's value there).
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (const double t : divide_evenly({breaks[i - 1], breaks[i]}, 8)) {
      samples.push_back({t, point_at(*flank.pcurve, t)[axis]});
    }
  }
  for (const double crease : flank.gauge->creases(axis)) {
    const Uv* last = nullptr;
    for (const Uv& sample : samples) {
      if (std::abs(sample.v - crease) <= flank.gauge->crease_width(axis)) continue;
      if (last != nullptr && (last->v < crease) != (sample.v < crease)) {
        Interval around{last->u, sample.u};
        for (int halving = 0; halving < 40; ++halving) {
          const bool passed = (point_at(*flank.pcurve, around.middle())[axis] < crease) == (sample.v < crease);
          (passed ? around.max : around.min) = around.middle();
        }
        stops.push_back(around.middle());
      }
      last = &sample;
    }
  }
}

/// The ends of the range, and the parameters between them at which a segment has to end.
std::vector<double> find_stops(const Curve& curve, Interval range, std::span<const Flank> flanks) {
  std::vector<double> found;
  if (const auto* spline = std::get_if<NurbsCurve>(&curve)) add_kinks(*spline, range, found);
  for (const Flank& flank : flanks) {
    for (const int axis : {0, 1}) add_crease_crossings(flank, axis, range, found);
  }
  std::ranges::sort(found);
  const double apart = 2e-6 * range.width();
  std::vector<double> stops{range.min};
  for (const double stop : found) {
    if (stop > stops.back() + apart && stop < range.max - apart) stops.push_back(stop);
  }
  stops.push_back(range.max);
  return stops;
}

/// Tells by what factor a segment is too long.
class Ruler {
 public:
  Ruler(const Curve& curve, Interval range, std::span<const Flank> flanks, const Limits& limits)
      : curve_(curve), flanks_(flanks), limits_(limits), sag_(limits.chord) {
    for (const Flank& flank : flanks) sag_ = std::min(sag_, flank.gauge->edge_sag());
    if (std::holds_alternative<Line>(curve)) return;
    double reach = 0;
    for (const double fraction : {0.3, 0.5, 1.0}) {
      reach = std::max(reach, distance(point_at(curve, range.min), point_at(curve, range.at(fraction))));
    }
    grain_ = limits.grain(reach);
    const auto* ellipse = std::get_if<Ellipse>(&curve);
    share_ = ellipse != nullptr && ellipse->is_circle(1e-6) ? 1 : kShareOfSpline;
    if (ellipse == nullptr) breaks_ = smooth_breaks(curve, range);
    if (breaks_.size() <= 2) return;
    for (std::size_t i = 1; i < breaks_.size(); ++i) {
      landmarks_.push_back(point_at(curve, (breaks_[i - 1] + breaks_[i]) / 2));
      landmarks_.push_back(point_at(curve, breaks_[i]));
    }
  }

  double excess(Interval piece) const {
    double worst = std::holds_alternative<Line>(curve_) ? 0 : curve_excess(piece);
    for (const Flank& flank : flanks_) {
      if (worst < 2 && !flank.gauge->is_flat()) worst = std::max(worst, flank_excess(flank, piece));
    }
    return worst;
  }

 private:
  /// Sag grows with the square of the length, and turn with the length.
  double angle_excess(double turn, double sag, double grain) const {
    return std::min(turn / limits_.angle, std::sqrt(sag / grain));
  }

  double curve_excess(Interval piece) const {
    std::array<Vec3, 5> points;
    for (int i = 0; i < 5; ++i) points[i] = point_at(curve_, piece.at(i / 4.0));
    double sag = 0, turn = 0;
    for (int i = 1; i < 4; ++i) {
      sag = std::max(sag, distance_to_segment(points[i], points[0], points[4]));
      turn += angle_between(normalized(points[i] - points[i - 1]), normalized(points[i + 1] - points[i]));
    }
    if (!landmarks_.empty()) {
      auto end = std::ranges::upper_bound(breaks_, piece.min);
      for (; end != breaks_.end() && end[-1] < piece.max; ++end) {
        const auto span = end - breaks_.begin() - 1;
        for (const int half : {0, 1}) {
          if (!piece.contains(half == 0 ? (end[-1] + end[0]) / 2 : end[0])) continue;
          sag = std::max(sag, distance_to_segment(landmarks_[2 * span + half], points[0], points[4]));
        }
      }
    }
    // Four chords show three quarters of the turn between the end tangents.
    return std::max(std::sqrt(sag / sag_), angle_excess(turn * 4 / 3, sag, grain_)) / share_;
  }

  double flank_excess(const Flank& flank, Interval piece) const {
    const Gauge& gauge = *flank.gauge;
    const Uv start = as_uv(point_at(*flank.pcurve, piece.min)), end = as_uv(point_at(*flank.pcurve, piece.max));
    const auto probe = [&](Uv uv) {
      if (!gauge.snap_to_crease(uv)) return gauge.probe(uv);
      // The normal that counts is the one on the face's side of the segment.
      const Uv along = end - start, shape{gauge.box().u.width(), gauge.box().v.width()};
      const Uv left{-along.v * shape.u / shape.v, along.u * shape.v / shape.u};
      return gauge.probe(uv + ((start + end) * 0.5 + left * (flank.reversed ? -0.01 : 0.01) - uv) * 1e-4);
    };
    const SideReading reading = gauge.read_side(probe(start), probe(end));
    // A straight side on a twisted surface has no sag, but the triangles that stand on it do.
    const double sag = std::max(reading.worst, reading.twist);
    const double for_angle = angle_excess(reading.turn, sag, gauge.grain());
    if (gauge.is_singly_curved()) return std::max(std::sqrt(reading.worst / limits_.chord), for_angle);
    return std::max(std::sqrt(sag / limits_.chord), for_angle) / kShareOfDoubleCurve;
  }

  const Curve& curve_;
  std::span<const Flank> flanks_;
  Limits limits_;
  double sag_, grain_ = 0, share_ = 1;
  std::vector<double> breaks_;
  std::vector<Vec3> landmarks_;  // The middle and the end of each span of a spline.
};

/// Enough for a full turn in each span of the curve and of its flanks, as wide as the part or, within reason, the
/// curve.
std::size_t most_segments(const Curve& curve, Interval range, std::span<const Flank> flanks, const Limits& limits) {
  double bends = 16;
  if (const auto* spline = std::get_if<NurbsCurve>(&curve)) bends += spline->knots.count();
  for (const Flank& flank : flanks) bends += flank.gauge->knot_spans(0) + flank.gauge->knot_spans(1);
  const double across = std::clamp(hull_box(curve, range).diagonal() / limits.chord, limits.chords_across(),
                                   100 * limits.chords_across());
  return static_cast<std::size_t>(
      std::min<double>(kMostSegments, bends * (2 * std::sqrt(across) + kTurn / limits.angle)));
}

/// Steps along the stretch. Each step is a whole fraction of what is left, so a circle is divided evenly and no
/// stub remains at the end. It stops short, and returns false, once there are `most` parameters.
bool march(const Ruler& ruler, Interval stretch, double longest, std::size_t most, std::vector<double>& parameters) {
  const double shortest = 1e-7 * stretch.width();
  double step = longest;
  bool may_grow = false;
  int failures = 0;
  for (double t = stretch.min; t < stretch.max;) {
    if (parameters.size() >= most) return false;
    const double left = stretch.max - t, count = std::ceil(left / step - 1e-6);
    const double end = count > 1 ? std::max(t + left / count, std::nextafter(t, kInfinity)) : stretch.max;
    const double excess = ruler.excess({t, end}), taken = end - t;
    if (excess > 1 + 1e-5 && std::min(step, taken) > shortest) {
      step = std::min(step, taken) / std::min(excess, 64.0) * std::pow(0.95, failures++);
      may_grow = excess > 2 && failures == 1;
      continue;
    }
    step = std::min(longest, std::max(shortest, taken / std::max(0.25, excess)));
    if (may_grow && excess < 0.8 && std::ceil(left / step) < count) {
      may_grow = false;
      continue;
    }
    parameters.push_back(t = end);
    may_grow = true;
    failures = 0;
  }
  return true;
}

}  // namespace

std::vector<double> divide_evenly(Interval range, int count) {
  std::vector<double> parameters(count + 1);
  for (int i = 0; i <= count; ++i) parameters[i] = range.at(1.0 * i / count);
  return parameters;
}

Division divide_curve(const Curve& curve, Interval range, std::span<const Flank> flanks, const Limits& limits,
                      int fewest) {
  if (!(range.width() > 0)) return {divide_evenly(range, fewest)};
  const Ruler ruler(curve, range, flanks, limits);
  const std::vector<double> stops = find_stops(curve, range, flanks);
  Division division{{range.min}};
  std::vector<double>& parameters = division.parameters;
  const std::size_t most = stops.size() + most_segments(curve, range, flanks, limits);
  for (std::size_t i = 1; i < stops.size(); ++i) {
    if (march(ruler, {stops[i - 1], stops[i]}, range.width() / fewest, most, parameters)) continue;
    division.complete = false;
    parameters.push_back(stops[i]);
  }
  return division;
}

}  // namespace tenon::mesh
