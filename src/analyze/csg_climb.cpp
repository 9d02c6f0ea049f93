// The summit is mostly on an edge or a corner, where a search in two directions at once stalls. So one search along x
// asks another for the highest point along y, which follows any ridge or cliff.
#include "analyze/csg_climb.hpp"

#include "geom/transform.hpp"

namespace tenon::analyze {
namespace {

constexpr int kMostMoves = 120;

struct Place {
  double x = 0, y = 0, height = -kInfinity;
};

/// Moves either way while that gains height, and else halves the step. look(from, move) gives the place it leads to.
template <class Look>
Place ascend(Place best, double step, double least_step, double ceiling, const Look& look) {
  for (int i = 0, gains = 0; i < kMostMoves && std::abs(step) > least_step && best.height < ceiling; ++i) {
    Place next = look(best, step);
    if (!(next.height > best.height)) next = look(best, step = -step);
    if (next.height > best.height) {
      best = next;
      if (++gains > 1) step *= 2;
    } else {
      gains = 0;
      step /= 3;
    }
  }
  return best;
}

}  // namespace

double climb(const trace::CsgTracer& solid, const Frame& frame, double step, double ceiling) {
  const double precision = 1e-9 * solid.core().diagonal();
  trace::Shot shot;
  const auto place_at = [&](double x, double y) {
    shot.hits.clear();
    shot.segments.clear();
    solid.add_to(shot, {frame.point({x, y, 0}), frame.z, -kInfinity, kInfinity});
    return Place{x, y, shot.hits.empty() ? -kInfinity : shot.hits.back().t};
  };
  const auto highest_across = [&](const Place& from, double move) {
    const double drift = from.x != 0 ? from.y / from.x * move : 0;  // of a thin wall that has been followed so far
    Place best = place_at(from.x + move, from.y + drift);
    for (const double aside : {0.0, 0.5, -0.5, 1.0, -1.0, 2.0, -2.0, 4.0, -4.0, 16.0, -16.0}) {
      if (const Place other = place_at(from.x + move, from.y + aside * move); other.height > best.height) best = other;
    }
    if (best.height == -kInfinity) return best;
    return ascend(best, move / 2, 1e-5 * std::abs(move), ceiling - precision,
                  [&](const Place& at, double aside) { return place_at(at.x, at.y + aside); });
  };
  return ascend({.height = 0}, step, precision, ceiling - precision, highest_across).height;
}

std::optional<Vec3> point_in_plane(const trace::CsgTracer& solid, const Frame& frame, int lines) {
  const Box seen = transformed(solid.core(), inverse(placement(frame)));
  trace::Shot shot;
  for (int i = 0; i < lines; ++i) {
    const Vec3 origin = frame.point({0, Interval{seen.min.y, seen.max.y}.at((i + 0.5) / lines), 0});
    solid.add_to(shot, {origin, frame.x, -kInfinity, kInfinity});
    if (!shot.segments.empty()) return origin + frame.x * ((shot.segments[0].in + shot.segments[0].out) / 2);
  }
  return std::nullopt;
}

}  // namespace tenon::analyze
