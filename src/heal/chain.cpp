#include "heal/chain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "geom/closest.hpp"
#include "geom/fit.hpp"

namespace tenon::heal {
namespace {

Ends ends_of(const Trim& trim) {
  return trim.reversed ? Ends{trim.arc.end(), trim.arc.start()} : Ends{trim.arc.start(), trim.arc.end()};
}

std::vector<Ends> ends_of(const TrimLoop& loop) {
  std::vector<Ends> ends;
  ends.reserve(loop.size());
  for (const Trim& trim : loop) ends.push_back(ends_of(trim));
  return ends;
}

bool is_point(const Trim& trim, double tolerance) {
  const Vec3 start = trim.arc.start();
  return std::ranges::all_of(std::array{1.0, 0.5, 0.23, 0.81},
                             [&](double fraction) { return distance(trim.arc.at(fraction), start) <= tolerance; });
}

/// The gap after each trim.
std::vector<double> gaps_of(const TrimLoop& loop) {
  const std::vector<Ends> ends = ends_of(loop);
  std::vector<double> gaps;
  for (std::size_t i = 0; i < ends.size(); ++i)
    gaps.push_back(distance(ends[i].end, ends[(i + 1) % ends.size()].start));
  return gaps;
}

double total_gap(const std::vector<TrimLoop>& loops) {
  double total = 0;
  for (const TrimLoop& loop : loops) {
    for (const double gap : gaps_of(loop)) total += gap;
  }
  return total;
}

/// Returns how many were turned.
int turn_trims(TrimLoop& loop, double slack) {
  const std::vector<bool> turns = best_turns(ends_of(loop), slack);
  for (std::size_t i = 0; i < loop.size(); ++i) loop[i].reversed = loop[i].reversed != turns[i];
  return static_cast<int>(std::ranges::count(turns, true));
}

std::vector<TrimLoop> reordered(const TrimLoop& trims, double slack) {
  std::vector<TrimLoop> loops;
  for (const std::vector<Link>& links : link_up(ends_of(trims), slack)) {
    TrimLoop& loop = loops.emplace_back();
    for (const Link& link : links) {
      loop.push_back(trims[link.piece]);
      loop.back().reversed = loop.back().reversed != link.turned;
    }
  }
  return loops;
}

/// Where the end of a trim is in the parameter plane. Its sketch knows on which side of a seam.
Uv parameters_of(const Vec3& end, const Trim& trim, const Surface& surface, const SurfaceSearch& search) {
  if (!trim.sketch) return search.closest(end).uv;
  const Uv first = as_uv(trim.sketch->start()), last = as_uv(trim.sketch->end());
  const bool at_first = distance(point_at(surface, first), end) <= distance(point_at(surface, last), end);
  return closest_point_near(surface, end, at_first ? first : last).uv;
}

Trim filler(const Trim& before, const Trim& after, const DraftFace& face, const SurfaceSearch& search,
            const Limits& limits) {
  const Vec3 start = ends_of(before).end, end = ends_of(after).start;
  Trim trim{.arc = segment(start, end), .source = face.attributes.source};
  if (std::holds_alternative<Plane>(face.surface)) return trim;
  const Uv from = parameters_of(start, before, face.surface, search);
  Uv to = parameters_of(end, after, face.surface, search);
  for (int axis = 0; axis < 2; ++axis) to[axis] = nearest_turn(to[axis], from[axis], period_of(face.surface, axis));
  const Arc sketch = segment(as_vec3(from), as_vec3(to));
  const auto on_surface = [&](double t) { return point_at(face.surface, as_uv(sketch.at(t))); };
  if (distance(on_surface(0), on_surface(1)) < distance(start, end) / 2) return trim;  // the ends are off the surface
  trim.arc.curve = fit_curve(on_surface, std::array{0.0, 1.0}, limits.same).curve;
  if (before.sketch && after.sketch) trim.sketch = sketch;
  return trim;
}

TrimLoop with_gaps_filled(TrimLoop loop, const DraftFace& face, const Limits& limits, Report& report) {
  const Source source = face.attributes.source;
  const std::vector<double> gaps = gaps_of(loop);
  const double widest = std::ranges::max(gaps);
  if (widest <= limits.point) return loop;
  if (widest <= limits.max_repair) {
    limits.report_gap(report, "trim-gap-closed", source,
                      fmt::format("closed a gap of {:.3g} mm in the boundary", widest), widest);
    return loop;
  }
  warn(report, "trim-gap-filled", source,
       fmt::format("the boundary is open by {:.3g} mm, and was closed with a new edge", widest), widest);
  const SurfaceSearch search(face.surface);
  TrimLoop filled;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    filled.push_back(loop[i]);
    if (gaps[i] > std::max(limits.max_repair, limits.point))
      filled.push_back(filler(loop[i], loop[(i + 1) % loop.size()], face, search, limits));
  }
  return filled;
}

}  // namespace

std::vector<bool> best_turns(std::span<const Ends> pieces, double slack) {
  // Shortest path through two states a piece, once for each state of the first piece.
  const auto step = [&](std::size_t from, bool from_turned, std::size_t to, bool to_turned) {
    if (to_turned && !pieces[to].may_turn) return kInfinity;
    return (to_turned ? slack : 0) +
           distance(from_turned ? pieces[from].start : pieces[from].end, to_turned ? pieces[to].end : pieces[to].start);
  };
  const std::size_t count = pieces.size();
  std::vector<bool> best(count);
  double least = kInfinity;
  std::vector<std::array<bool, 2>> came_turned(count + 1);
  for (const bool first_turned : {false, true}) {
    std::array<double, 2> cost{kInfinity, kInfinity};
    cost[first_turned] = 0;
    for (std::size_t i = 1; i <= count; ++i) {
      const std::array<double, 2> before = cost;
      for (const bool turned : {false, true}) {
        const double plain = before[0] + step(i - 1, false, i % count, turned);
        const double other = before[1] + step(i - 1, true, i % count, turned);
        came_turned[i][turned] = other < plain;
        cost[turned] = std::min(plain, other);
      }
    }
    if (!(cost[first_turned] < least)) continue;
    least = cost[first_turned];
    bool turned = first_turned;
    for (std::size_t i = count; i > 0; --i) best[i - 1] = turned = came_turned[i][turned];
  }
  return best;
}

std::vector<std::vector<Link>> link_up(std::span<const Ends> pieces, double slack) {
  std::vector<bool> taken(pieces.size());
  std::vector<std::vector<Link>> loops;
  for (std::size_t first = 0; first < pieces.size(); ++first) {
    if (taken[first]) continue;
    loops.emplace_back();
    for (Link next{first, false}; !taken[next.piece];) {
      const Link last = std::exchange(next, {first, false});
      taken[last.piece] = true;
      loops.back().push_back(last);
      const Vec3 tip = last.turned ? pieces[last.piece].start : pieces[last.piece].end;
      double nearest = distance(tip, pieces[first].start);
      for (std::size_t step = 1; step < pieces.size() && nearest > slack; ++step) {
        const std::size_t other = (last.piece + step) % pieces.size();
        if (taken[other]) continue;
        const double ahead = distance(tip, pieces[other].start), behind = distance(tip, pieces[other].end) + slack;
        if (std::min(ahead, behind) >= nearest) continue;
        nearest = std::min(ahead, behind);
        next = {other, behind < ahead};
      }
    }
  }
  return loops;
}

std::vector<TrimLoop> chain(TrimLoop trims, const DraftFace& face, const Limits& limits, Report& report) {
  std::erase_if(trims, [&](const Trim& trim) { return is_point(trim, limits.point); });
  if (trims.empty()) return {};
  std::vector<TrimLoop> loops(1);
  loops[0] = std::move(trims);
  if (total_gap(loops) <= limits.point) return loops;

  int turned = turn_trims(loops[0], limits.point);
  if (const double in_order = total_gap(loops); in_order > limits.max_repair) {
    std::vector<TrimLoop> gathered = reordered(loops[0], limits.point);
    if (total_gap(gathered) < in_order / 4) {
      warn(report, "trim-reordered", face.attributes.source, "the boundary's curves were not in order");
      loops = std::move(gathered);
      turned = 0;
    }
  }
  if (turned > 0)
    inform(report, "trim-turned", face.attributes.source,
           fmt::format("turned {} of the boundary's curves round", turned));
  for (TrimLoop& loop : loops) loop = with_gaps_filled(std::move(loop), face, limits, report);
  return loops;
}

}  // namespace tenon::heal
