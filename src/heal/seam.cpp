#include "heal/seam.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace tenon::heal {
namespace {

/// A place where a loop leaves the strip on one side and comes back on the other.
struct Crossing {
  double along;  ///< The other parameter there, with the sign that makes it grow along the strip's far side.
  bool forward;  ///< It leaves by the far side.
  std::size_t before, after;
};

/// One attempt: the strip from `line` to `line` + period.
class Strip {
 public:
  Strip(const ReadyFace& face, int axis, double line)
      : face_(face), axis_(axis), line_(line), period_(face.chart.period[axis]), sense_(axis == 0 ? 1 : -1) {}

  /// Lower is better; infinite if the cut cannot be made here.
  double cost() const { return cost_; }

  Layout cut(const std::vector<FlatLoop>& loops, const std::vector<Rim>& rims) {
    for (const FlatLoop& loop : loops) add_loop(loop.sides);
    Id<IsoEdge> shared_rim;
    for (const Rim& rim : rims) {
      Side side{.range = {line_, line_ + period_},
                .reversed = rim.face_above != (axis_ == 0),
                .pcurve = iso_line(axis_, rim.value)};
      if (rim.kind != Rim::Kind::pole) {
        side.iso_edge = shared_rim ? shared_rim : layout_.iso_edges.add({axis_, rim.value, side.range});
        if (rim.kind == Rim::Kind::seam) shared_rim = side.iso_edge;
      }
      add_loop({side});
    }
    add_seams();
    if (cost_ < kInfinity) collect_loops();
    return std::move(layout_);
  }

 private:
  double turn_of(double value) const { return std::floor((value - line_) / period_); }

  /// How far a point is from the cut, in the parameter.
  double clearance(Uv uv) const { return std::abs(uv[axis_] - nearest_turn(line_, uv[axis_], period_)); }

  bool is_on_line(Uv uv) const {
    if (clearance(uv) > 1e-4 * period_) return false;
    const SurfacePoint at = evaluate(face_.draft.surface, face_.chart.wrapped(uv));
    return clearance(uv) * length(axis_ == 0 ? at.du : at.dv) <= face_.limits.point;
  }

  /// The parameters, ascending, at which the side crosses the cut other than at its ends.
  std::vector<double> crossings_of(const Side& side) {
    const auto uv_at = [&](double t) { return as_uv(point_at(side.pcurve, t)); };
    const std::vector<double> samples = subdivided(smooth_breaks(side.pcurve, side.range), 8);
    const Uv start = uv_at(side.range.min), end = uv_at(side.range.max);
    if (is_on_line(start) && is_on_line(end) && is_on_line(uv_at(side.range.at(0.4)))) cost_ = kInfinity;
    std::vector<double> found;
    for (std::size_t i = 1; i < samples.size(); ++i) {
      Interval bracket{samples[i - 1], samples[i]};
      const double turn = turn_of(uv_at(bracket.min)[axis_]);
      if (turn == turn_of(uv_at(bracket.max)[axis_])) continue;
      if ((i == 1 && is_on_line(start)) || (i + 1 == samples.size() && is_on_line(end))) continue;
      for (int halving = 0; halving < 52; ++halving) {
        (turn_of(uv_at(bracket.middle())[axis_]) == turn ? bracket.min : bracket.max) = bracket.middle();
      }
      found.push_back(bracket.middle());
      const double fraction = side.range.fraction(bracket.middle());
      cost_ += std::min(fraction, 1 - fraction) < 0.01 ? 20 : 1;  // it would leave a tiny edge
    }
    return found;
  }

  void add_piece(Side piece, Interval range) {
    piece.range = range;
    Uv offset;
    offset[axis_] = -turn_of(piece.at(0.5)[axis_]) * period_;
    piece.shift(offset);
    sides_.push_back(std::move(piece));
  }

  void add_loop(const std::vector<Side>& sides) {
    const std::size_t first = sides_.size();
    for (const Side& side : sides) {
      std::vector<double> cuts = crossings_of(side);
      cuts.insert(cuts.begin(), side.range.min);
      cuts.push_back(side.range.max);
      for (std::size_t i = 1; i < cuts.size(); ++i) {
        const std::size_t piece = side.reversed ? cuts.size() - i : i;
        add_piece(side, {cuts[piece - 1], cuts[piece]});
      }
    }
    for (std::size_t i = first; i < sides_.size(); ++i) {
      next_.push_back(i + 1 < sides_.size() ? i + 1 : first);
      const Uv end = sides_[i].at(1), start = sides_[next_[i]].at(0);
      if (std::abs(end[axis_] - start[axis_]) < period_ / 2) continue;
      crossings_.push_back({sense_ * (end + start)[1 - axis_] / 2, end[axis_] > start[axis_], i, next_[i]});
      cost_ += 2;
    }
  }

  /// Along the cut, the face begins at each forward crossing and ends at the next backward one.
  void add_seams() {
    std::ranges::sort(crossings_, {}, &Crossing::along);
    if (crossings_.size() % 2 != 0) cost_ = kInfinity;
    for (std::size_t i = 0; i < crossings_.size() && cost_ < kInfinity; i += 2) {
      const Crossing &opens = crossings_[i], &closes = crossings_[i + 1];
      Interval range;
      range.add(sense_ * opens.along);
      range.add(sense_ * closes.along);
      if (!opens.forward || closes.forward || !(range.width() > 0)) cost_ = kInfinity;
      if (width_of(range) <= 10 * face_.limits.point) cost_ += 100;  // the face is pinched here
      const Id<IsoEdge> seam = layout_.iso_edges.add({1 - axis_, line_, range});
      insert(opens.before, {{}, seam, range, sense_ < 0, iso_line(1 - axis_, line_ + period_)}, closes.after);
      insert(closes.before, {{}, seam, range, sense_ > 0, iso_line(1 - axis_, line_)}, opens.after);
    }
  }

  double width_of(Interval range) const {
    const auto at = [&](double value) {
      return point_at(face_.draft.surface, face_.chart.wrapped(axis_ == 0 ? Uv{line_, value} : Uv{value, line_}));
    };
    return 2 * distance(at(range.min), at(range.middle()));
  }

  void insert(std::size_t before, Side side, std::size_t after) {
    next_[before] = sides_.size();
    sides_.push_back(std::move(side));
    next_.push_back(after);
  }

  void collect_loops() {
    std::vector<bool> taken(sides_.size());
    for (std::size_t first = 0; first < sides_.size(); ++first) {
      if (taken[first]) continue;
      FlatLoop& loop = layout_.loops.emplace_back();
      for (std::size_t i = first; !taken[i]; i = next_[i]) {
        taken[i] = true;
        loop.sides.push_back(std::move(sides_[i]));
      }
      loop.trace_outline();
    }
  }

  const ReadyFace& face_;
  int axis_;
  double line_, period_, sense_;
  double cost_ = 0;
  std::vector<Side> sides_;
  std::vector<std::size_t> next_;
  std::vector<Crossing> crossings_;
  Layout layout_;
};

/// The surface's own seam, some corners of the loops that go round, and places that are unlikely to be special.
std::vector<double> candidate_lines(const std::vector<FlatLoop>& loops, int axis, const Chart& chart) {
  const double own = std::isfinite(chart.domain[axis].min) ? chart.domain[axis].min : 0;
  std::vector<double> lines{own};
  for (const FlatLoop& loop : loops) {
    if (!loop.wraps()) continue;
    const std::size_t stride = loop.sides.size() / 4 + 1;
    for (std::size_t i = 0; i < loop.sides.size(); i += stride) lines.push_back(loop.sides[i].at(0)[axis]);
  }
  for (const double fraction : {0.5, 0.137, 0.693, 0.351, 0.887}) lines.push_back(own + fraction * chart.period[axis]);
  return lines;
}

}  // namespace

Layout cut_open(const std::vector<FlatLoop>& loops, const std::vector<Rim>& rims, int axis, const ReadyFace& face) {
  constexpr double kCostOfTwoCrossings = 4;
  Layout best;
  double least = kInfinity;
  for (const double line : candidate_lines(loops, axis, face.chart)) {
    Strip strip(face, axis, line);
    Layout layout = strip.cut(loops, rims);
    if (strip.cost() < least) {
      least = strip.cost();
      best = std::move(layout);
    }
    if (least <= kCostOfTwoCrossings) break;
  }
  if (least == kInfinity) throw BadFace("its loops go round the surface in a way that bounds no region");
  return best;
}

}  // namespace tenon::heal
