#include "heal/unwrap.hpp"

#include <algorithm>

#include "heal/chain.hpp"

namespace tenon::heal {
namespace {

/// An edge as the loop runs along it, or the part of one up to a pole.
struct Stretch {
  SpaceUse use;
  ArcView arc;
  double gap;  ///< That sewing bridged along it.
  const Pole* pole_after = nullptr;

  Vec3 at(double fraction) const { return arc.at(use.reversed ? 1 - fraction : fraction); }
};

/// Cuts the stretch where it passes through a pole, since its pcurve jumps there.
void add_stretches(Stretch stretch, const Chart& chart, double reach, std::vector<Stretch>& stretches) {
  const ArcView arc = stretch.arc;
  std::vector<double> cuts{arc.range.min, arc.range.max};
  for (const Pole& pole : chart.poles) {
    if (std::min(distance(arc.at(0), pole.point), distance(arc.at(1), pole.point)) <= 10 * reach) continue;
    const CurveFoot foot = closest_point(*arc.curve, arc.range, pole.point);
    if (foot.distance <= reach && std::ranges::count(cuts, foot.t) == 0) cuts.push_back(foot.t);
  }
  std::ranges::sort(cuts);
  if (stretch.use.reversed) std::ranges::reverse(cuts);
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    stretch.arc.range = {std::min(cuts[i - 1], cuts[i]), std::max(cuts[i - 1], cuts[i])};
    stretches.push_back(stretch);
  }
}

/// The pole at which two stretches meet, as nearly as they meet each other.
const Pole* pole_between(const Stretch& before, const Stretch& after, const Chart& chart, double reach) {
  const Vec3 end = before.at(1), start = after.at(0);
  const double shorter = std::min(distance(end, before.at(0.5)), distance(start, after.at(0.5)));
  reach =
      std::min(std::max({reach, 3 * distance(end, start), 2 * before.gap, 2 * after.gap, 2e-4 * shorter}), shorter / 2);
  for (const Pole& pole : chart.poles) {
    if (std::max(distance(end, pole.point), distance(start, pole.point)) <= reach) return &pole;
  }
  return nullptr;
}

std::vector<Stretch> stretches_of(const SpaceLoop& loop, const Table<SpaceEdge>& edges, const Chart& chart,
                                  double reach) {
  std::vector<Stretch> stretches;
  for (const SpaceUse& use : loop)
    add_stretches({use, edges[use.edge].arc, edges[use.edge].gap}, chart, reach, stretches);
  if (chart.poles.empty()) return stretches;
  for (std::size_t i = 0; i < stretches.size(); ++i) {
    stretches[i].pole_after = pole_between(stretches[i], stretches[(i + 1) % stretches.size()], chart, reach);
  }
  // Start after a pole, so that the last step, along that pole, closes the loop whatever has gone before.
  const auto at_pole = std::ranges::find_if(stretches, [](const Stretch& s) { return s.pole_after != nullptr; });
  if (at_pole != stretches.end()) std::ranges::rotate(stretches, at_pole + 1);
  return stretches;
}

bool is_closed(const Stretch& stretch) {
  return distance(stretch.at(0), stretch.at(1)) < 1e-3 * distance(stretch.at(0), stretch.at(0.5));
}

/// A closed edge fits its loop either way round in space, but only one way in a plane that is cut along a seam.
void turn_closed_edges(std::vector<Side>& sides, const std::vector<Stretch>& stretches, const UvBox& domain) {
  const auto scaled = [&](Uv uv) { return Vec3{domain.u.fraction(uv.u), domain.v.fraction(uv.v), 0}; };
  std::vector<Ends> ends;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    ends.push_back({scaled(sides[i].at(0)), scaled(sides[i].at(1)), is_closed(stretches[i])});
  }
  const std::vector<bool> turns = best_turns(ends, 1e-2);
  for (std::size_t i = 0; i < sides.size(); ++i) sides[i].reversed = sides[i].reversed != turns[i];
}

Uv whole_turns(Uv from, Uv to, const Chart& chart) {
  return {nearest_turn(0, to.u - from.u, chart.period.u), nearest_turn(0, to.v - from.v, chart.period.v)};
}

/// Whether a step between two pcurves is long in the plane and yet goes nowhere in space.
bool is_along_pole(Uv from, Uv to, const Pole* pole, const ReadyFace& face) {
  const auto* spline = std::get_if<NurbsSurface>(&face.draft.surface);
  const UvBox domain = spline != nullptr ? spline->domain() : UvBox{{0, kTurn}, {-kInfinity, kInfinity}};
  const double step = std::max(std::abs(to.u - from.u) / domain.u.width(), std::abs(to.v - from.v) / domain.v.width());
  if (pole != nullptr) return step > 1e-9;
  return spline != nullptr && step > 0.25 && face.chart.wrapped(from) == from &&
         distance(spline->point(from), spline->point((from + to) * 0.5)) <= 100 * face.limits.point;
}

FlatLoop joined_up(std::vector<Side> sides, const std::vector<Stretch>& stretches, const ReadyFace& face,
                   const Chart& chart) {
  FlatLoop loop;
  const Uv start = sides.front().at(0);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const Uv end = sides[i].at(1);
    const Pole* pole = stretches[i].pole_after;
    Uv next = start;
    if (i + 1 < sides.size()) {
      sides[i + 1].shift(whole_turns(sides[i + 1].at(0), end, chart));
      next = sides[i + 1].at(0);
    } else if (pole == nullptr) {
      const Uv gone = whole_turns(start, end, chart);
      next = start + gone;
      for (int axis = 0; axis < 2; ++axis) {
        if (chart.period[axis] > 0) loop.turns[axis] = static_cast<int>(std::lround(gone[axis] / chart.period[axis]));
      }
    }
    loop.sides.push_back(sides[i]);
    if (is_along_pole(end, next, pole, face)) loop.sides.push_back(pole_side(end, next));
  }
  return loop;
}

bool is_pole(const Side& side) { return !side.edge && !side.iso_edge; }

}  // namespace

FlatLoop unwrap(const SpaceLoop& loop, const Table<SpaceEdge>& edges, const ReadyFace& face, const Chart& chart,
                Projector& projector) {
  const std::vector<Stretch> stretches = stretches_of(loop, edges, chart, 10 * face.limits.point);
  std::vector<Side> sides;
  const Pole* pole_before = stretches.back().pole_after;
  for (const auto& [use, arc, gap, pole_after] : stretches) {
    const ArcPoles poles = use.reversed ? ArcPoles{pole_after, pole_before} : ArcPoles{pole_before, pole_after};
    sides.push_back({use.edge, {}, arc.range, use.reversed, projector.pcurve(arc, poles, use.sketch)});
    pole_before = pole_after;
  }
  if (frame_of(face.draft.surface) == nullptr && !chart.is_periodic() && sides.size() > 1) {
    turn_closed_edges(sides, stretches, chart.domain);
  }
  FlatLoop flat = joined_up(std::move(sides), stretches, face, chart);
  flat.trace_outline();
  return flat;
}

std::optional<FlatLoop> round_the_other_way(FlatLoop loop, const Chart& chart) {
  const auto first = std::ranges::find_if(loop.sides, is_pole);
  if (first == loop.sides.end()) return std::nullopt;
  const Uv from = first->at(0), to = first->at(1);
  const int axis = chart.period.u > 0 ? 0 : 1;
  const int turn = to[axis] > from[axis] ? -1 : 1;
  Uv offset;
  offset[axis] = turn * chart.period[axis];
  *first = pole_side(from, to + offset);

  auto side = first + 1;
  for (; side != loop.sides.end() && !is_pole(*side); ++side) side->shift(offset);
  if (side != loop.sides.end()) {
    *side = pole_side(side->at(0) + offset, side->at(1));
  } else {
    loop.turns[axis] += turn;
  }
  loop.trace_outline();
  return loop;
}

bool is_torn(const FlatLoop& loop, const Chart& chart) {
  Uv reached = loop.sides.back().at(1);
  for (const Side& side : loop.sides) {
    if (whole_turns(reached, side.at(0), chart) != Uv{}) return true;
    reached = side.at(1);
  }
  return false;
}

}  // namespace tenon::heal
