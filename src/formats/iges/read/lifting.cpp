#include "iges/read/lifting.hpp"

#include <algorithm>

#include "geom/fit.hpp"

namespace tenon::iges {
namespace {

/// Trims overshoot a range by up to this part of it.
constexpr double kOvershoot = 0.02;

std::vector<Reading> distinct(const std::vector<Reading>& readings) {
  std::vector<Reading> kept;
  for (const Reading& reading : readings) {
    if (std::ranges::find(kept, reading) == kept.end()) kept.push_back(reading);
  }
  if (kept.empty()) kept.emplace_back();
  return kept;
}

/// The row or column of the spline that a straight piece follows, if it follows one.
std::optional<Trim> along_iso_curve(const NurbsSurface& spline, const Arc& sketch) {
  if (!std::holds_alternative<Line>(sketch.curve)) return {};
  const UvBox domain = spline.domain();
  const Uv from = as_uv(sketch.start()), to = as_uv(sketch.end());
  for (int axis = 0; axis < 2; ++axis) {
    const int other = 1 - axis;
    const auto within = [&](int k, double value) { return domain[k].padded(1e-9 * domain[k].width()).contains(value); };
    if (std::abs(from[other] - to[other]) > 1e-12 * domain[other].width()) continue;
    if (!within(other, from[other]) || !within(axis, from[axis]) || !within(axis, to[axis])) continue;
    const Interval range{domain[axis].clamp(std::min(from[axis], to[axis])),
                         domain[axis].clamp(std::max(from[axis], to[axis]))};
    if (range.width() <= 1e-9 * domain[axis].width()) continue;
    return Trim{whole(restricted(iso_curve(spline, axis, domain[other].clamp(from[other])), range)),
                from[axis] > to[axis]};
  }
  return {};
}

/// Whether a number is a multiple of a right angle in radians, which one in degrees is not by chance.
bool is_in_radians(double angle) {
  const double quarters = std::round(angle / (kPi / 2));
  return quarters != 0 && std::abs(quarters) <= 8 && std::abs(angle - quarters * kPi / 2) < 1e-5;
}

bool keeps_to(const UvBox& range, const Uv& uv) {
  for (int axis = 0; axis < 2; ++axis) {
    // The curves on a full turn may be drawn in the turn before or after it.
    const bool turns = std::abs(range[axis].width() - kTurn) < 1e-9;
    if (!range[axis].padded(turns ? kTurn : kOvershoot * range[axis].width()).contains(uv[axis])) return false;
  }
  return true;
}

using Ring = std::vector<Uv>;

/// The loop as a coarse polygon, each piece turned to follow the one before.
std::optional<Ring> ring_of(const Lifter& lifter, const TrimLoop& loop) {
  Ring ring;
  std::vector<std::size_t> joints;
  for (const Trim& piece : loop) {
    const auto* spline = std::get_if<NurbsCurve>(&piece.arc.curve);
    const int steps = std::holds_alternative<Line>(piece.arc.curve) ? 1
                      : spline                                      ? std::clamp(2 * spline->knots.count(), 8, 64)
                                                                    : 16;
    Ring side;
    for (int i = 0; i <= steps; ++i) side.push_back(lifter.uv(piece.arc.at(static_cast<double>(i) / steps)));
    const auto reach = [&](const Uv& from) {
      return std::min(length(from - side.front()), length(from - side.back()));
    };
    if (joints.size() == 1 && reach(ring.front()) < reach(ring.back())) std::ranges::reverse(ring);
    if (!ring.empty() && length(ring.back() - side.back()) < length(ring.back() - side.front()))
      std::ranges::reverse(side);
    ring.insert(ring.end(), side.begin(), side.end());
    joints.push_back(ring.size() - 1);
  }
  UvBox box;
  for (const Uv& corner : ring) box.add(corner);
  const Support& support = lifter.support();
  for (const std::size_t joint : joints) {
    const Uv from = ring[joint], to = ring[(joint + 1) % ring.size()];
    if (std::abs(from.u - to.u) <= kOvershoot * box.u.width() && std::abs(from.v - to.v) <= kOvershoot * box.v.width())
      continue;
    // A gap along a pole is no gap in space.
    const Vec3 corner = support.point(from);
    if (distance(corner, support.point((from + to) * 0.5)) > 1e-3 * distance(corner, support.point(box.at(0.5, 0.5))))
      return {};
  }
  return ring;
}

/// The widest stretch of the line at `across` along `axis` that is inside an odd number of rings.
Interval widest_stretch(const std::vector<Ring>& rings, int axis, double across) {
  std::vector<double> crossings;
  for (const Ring& ring : rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Uv a = ring[i], b = ring[(i + 1) % ring.size()];
      if ((a[1 - axis] < across) == (b[1 - axis] < across)) continue;
      crossings.push_back(Interval{a[axis], b[axis]}.at(Interval{a[1 - axis], b[1 - axis]}.fraction(across)));
    }
  }
  std::erase_if(crossings, [](double crossing) { return !std::isfinite(crossing); });
  std::ranges::sort(crossings);
  Interval widest{0, 0};
  for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
    if (crossings[i + 1] - crossings[i] > widest.width()) widest = {crossings[i], crossings[i + 1]};
  }
  return widest;
}

}  // namespace

std::optional<Arc> Lifter::sketch(const Arc& flat) const {
  const NurbsSurface* spline = support_->own_spline();
  if (spline == nullptr) return {};
  const Uv middle = uv(flat.at(0.5));
  for (int axis = 0; axis < 2; ++axis) {
    const Interval domain = spline->knots(axis).range();
    if (!domain.padded(kOvershoot * domain.width()).contains(middle[axis])) return {};
  }
  return reading_ == Transform{} ? flat : transformed(flat, reading_);
}

Trim Lifter::lift(const Trim& flat, double tolerance) const {
  std::optional<Arc> drawn = sketch(flat.arc);
  std::optional<Trim> trim = drawn ? along_iso_curve(*support_->own_spline(), *drawn) : std::nullopt;
  if (!trim) {
    const auto function = [&](double t) { return point(point_at(flat.arc.curve, t)); };
    trim =
        Trim{Arc{fit_curve(function, smooth_breaks(flat.arc.curve, flat.arc.range), tolerance).curve, flat.arc.range}};
  }
  return {.arc = std::move(trim->arc),
          .reversed = trim->reversed != flat.reversed,
          .sketch = std::move(drawn),
          .source = flat.source};
}

std::vector<Lifter> lifters_of(const Support& support) {
  std::vector<Lifter> lifters;
  const std::vector<Reading> along_u = distinct(support.readings[0]), along_v = distinct(support.readings[1]);
  for (const bool exchanged : {false, true}) {
    for (const Reading& v : along_v) {
      for (const Reading& u : along_u) {
        Transform reading{{u.scale, 0, 0}, {0, v.scale, 0}, {0, 0, 1}, {u.shift, v.shift, 0}};
        if (exchanged) std::swap(reading.x, reading.y);
        lifters.emplace_back(support, reading);
      }
    }
  }
  return lifters;
}

Lifter lifter_by_range(const Support& support, const UvBox& written) {
  const Vec3 low = as_vec3(written.at(0, 0)), high = as_vec3(written.at(1, 1));
  const bool radians = std::ranges::any_of(std::array{low.x, low.y, high.x, high.y}, is_in_radians);
  const std::vector<Lifter> lifters = lifters_of(support);
  for (const Lifter& lifter : lifters) {
    const Uv step = lifter.uv({1, 1, 0}) - lifter.uv({});
    const auto is_degree = [](double scale) { return std::abs(std::abs(scale) - kDegrees.scale) < 1e-12; };
    if (radians && (is_degree(step.u) || is_degree(step.v))) continue;
    if (keeps_to(support.range, lifter.uv(low)) && keeps_to(support.range, lifter.uv(high))) return lifter;
    // A spline's own parameters are too well defined to be doubted for an overshoot or a wrap round its seam.
    if (support.own_spline() && distinct(support.readings[0]).front() == Reading{} &&
        (support.closed[0] || support.closed[1] || support.range.contains(as_uv((low + high) / 2))))
      break;
  }
  return lifters.front();
}

std::optional<Vec3> point_within(const Lifter& lifter, std::span<const TrimLoop* const> flat_loops, bool framed) {
  const UvBox& range = lifter.support().range;
  std::vector<Ring> rings;
  if (framed) rings.push_back({range.at(0, 0), range.at(1, 0), range.at(1, 1), range.at(0, 1)});
  for (const TrimLoop* loop : flat_loops) {
    std::optional<Ring> ring = loop->empty() ? std::nullopt : ring_of(lifter, *loop);
    if (!ring) return {};
    rings.push_back(std::move(*ring));
  }
  if (rings.empty()) return {};
  UvBox box;
  for (const Uv& corner : rings.front()) box.add(corner);

  // The middle of the widest cross that fits.
  std::optional<Uv> best;
  double best_area = 0;
  for (const double fraction : {0.49, 0.27, 0.73, 0.09, 0.91}) {
    const Interval row = widest_stretch(rings, 0, box.v.at(fraction));
    if (row.width() <= 0) continue;
    const Interval column = widest_stretch(rings, 1, row.middle());
    if (row.width() * column.width() <= best_area) continue;
    best_area = row.width() * column.width();
    best = {row.middle(), column.middle()};
  }
  return best ? std::optional(lifter.support().point(*best)) : std::nullopt;
}

}  // namespace tenon::iges
