#include "heal/region.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "geom/closest.hpp"
#include "geom/polygon.hpp"
#include "heal/seam.hpp"
#include "heal/unwrap.hpp"

namespace tenon::heal {
namespace {

using Covers = std::function<bool(Uv)>;

/// The whole periods by which `point` can move to lie in the box, widened by `margin`.
std::vector<Uv> shifts_into(const UvBox& box, Uv point, Uv period, Uv margin = {}) {
  std::vector<Uv> shifts{{}};
  for (int axis = 0; axis < 2; ++axis) {
    if (period[axis] == 0) continue;
    const Interval range = box[axis].padded(margin[axis]);
    const int first = static_cast<int>(std::ceil((range.min - point[axis]) / period[axis]));
    for (Uv shift : std::exchange(shifts, {})) {
      for (int turn = first; point[axis] + turn * period[axis] <= range.max; ++turn) {
        shift[axis] = turn * period[axis];
        shifts.push_back(shift);
      }
    }
  }
  return shifts;
}

bool encloses_in_some_turn(const FlatLoop& loop, Uv point, Uv period) {
  return std::ranges::any_of(shifts_into(loop.box, point, period),
                             [&](Uv shift) { return encloses(loop.outline, point + shift); });
}

/// By a vote of a few of its points, since a hole may touch the loop around it.
bool lies_within(const FlatLoop& inner, const Covers& covers) {
  int votes = 0;
  for (const double fraction : {0.05, 0.27, 0.43, 0.61, 0.83}) {
    const double position = fraction * static_cast<double>(inner.sides.size());
    votes += covers(inner.sides[static_cast<std::size_t>(position)].at(position - std::floor(position))) ? 1 : -1;
  }
  return votes > 0;
}

/// Whether `point` is past a loop that goes once round `axis`, in the direction of the other parameter.
bool is_above(const FlatLoop& loop, Uv point, int axis, double period) {
  const auto turn_of = [&](Uv uv) { return std::floor((uv[axis] - point[axis]) / period); };
  Uv closing = loop.outline.front();
  closing[axis] += loop.turns[axis] * period;
  bool above = false;
  for (std::size_t i = 0; i < loop.outline.size(); ++i) {
    const bool last = i + 1 == loop.outline.size();
    const Uv a = loop.outline[i], b = last ? closing : loop.outline[i + 1];
    const double turn_a = turn_of(a), turn_b = last ? turn_of(loop.outline.front()) + loop.turns[axis] : turn_of(b);
    if (turn_a == turn_b) continue;
    const double crossing = point[axis] + std::max(turn_a, turn_b) * period;
    const double fraction = a[axis] == b[axis] ? 0 : std::clamp((crossing - a[axis]) / (b[axis] - a[axis]), 0.0, 1.0);
    if ((a + (b - a) * fraction)[1 - axis] < point[1 - axis]) above = !above;
  }
  return above;
}

class RegionFinder {
 public:
  RegionFinder(std::vector<FlatLoop> loops, const ReadyFace& face, const Chart& chart,
               const std::optional<Vec3>& inside)
      : face_(face), chart_(chart), inside_(inside), directed_(face.draft.outline == Outline::directed) {
    for (FlatLoop& loop : loops) add(std::move(loop));
  }

  Layout find() {
    if (bands_.empty() && chart_.is_closed()) choose_side_of_rings();
    if (rings_.empty() && bands_.empty() && rims_.empty()) throw EmptyFace();
    Layout layout = bands_.empty() && rims_.empty() ? plain_region() : region_that_goes_round();
    const auto outer = std::ranges::max_element(layout.loops, {}, [](const auto& l) { return signed_area(l.outline); });
    std::rotate(layout.loops.begin(), outer, outer + 1);
    return layout;
  }

 private:
  void add(FlatLoop loop) {
    if (!loop.wraps()) return rings_.push_back(std::move(loop));
    const int axis = loop.turns[0] != 0 ? 0 : 1;
    if (std::abs(loop.turns[0]) + std::abs(loop.turns[1]) > 1 || (!bands_.empty() && axis != axis_)) {
      throw BadFace("a loop winds round the surface more than once");
    }
    axis_ = axis;
    bands_.push_back(std::move(loop));
  }

  /// A point so near a loop that its outline could misplace it proves nothing.
  bool is_clear_of_loops(Uv point) const {
    const auto is_near = [&](const FlatLoop& loop) {
      const Uv margin{5e-3 * loop.box.u.width(), 5e-3 * loop.box.v.width()};
      for (const Uv shift : shifts_into(loop.box, point, chart_.period, margin)) {
        for (std::size_t i = 1; i < loop.outline.size(); ++i) {
          const double gap =
              distance_to_segment(as_vec3(point + shift), as_vec3(loop.outline[i - 1]), as_vec3(loop.outline[i]));
          if (gap <= std::min(margin.u, margin.v)) return true;
        }
      }
      return false;
    };
    return std::ranges::none_of(rings_, is_near) && std::ranges::none_of(bands_, is_near);
  }

  /// Whether the draft's witness points agree with a region, if they say anything.
  std::optional<bool> witnesses_accept(const Covers& covers) const {
    for (const bool inside : {true, false}) {
      const std::optional<Vec3>& witness = inside ? inside_ : face_.draft.outside;
      if (!witness) continue;
      const Uv uv = SurfaceSearch(face_.draft.surface).closest(*witness, face_.limits.point).uv;
      if (is_clear_of_loops(uv)) return covers(uv) == inside;
    }
    return std::nullopt;
  }

  FlatLoop& largest_ring() {
    return *std::ranges::max_element(rings_, {}, [](const FlatLoop& l) { return std::abs(signed_area(l.outline)); });
  }

  /// On a closed surface, loops that do not go round may be the face's outline or only its holes.
  void choose_side_of_rings() {
    if (rings_.empty()) return add_rims_of_whole_surface();
    FlatLoop& outer = largest_ring();
    const auto covers = [&](Uv uv) {
      return std::ranges::count_if(rings_,
                                   [&](const FlatLoop& l) { return encloses_in_some_turn(l, uv, chart_.period); }) %
                 2 ==
             1;
    };
    std::optional<FlatLoop> other = round_the_other_way(outer, chart_);
    // A loop from pole to pole and back closes on either side. Unless one is much the smaller, its direction decides.
    const bool either_side =
        other && !other->wraps() && std::abs(signed_area(other->outline)) < 1.5 * std::abs(signed_area(outer.outline));
    if (witnesses_accept(covers).value_or(!(directed_ || either_side) || signed_area(outer.outline) > 0)) return;
    if (!other) return add_rims_of_whole_surface();
    rings_.erase(rings_.begin() + (&outer - rings_.data()));
    add(std::move(*other));
  }

  void add_rims_of_whole_surface() {
    axis_ = chart_.period.u > 0 ? 0 : 1;
    const double period = chart_.period[1 - axis_];
    if (period == 0) {
      rims_ = {rim_at_end(false), rim_at_end(true)};
      return;
    }
    const double own = std::isfinite(chart_.domain[1 - axis_].min) ? chart_.domain[1 - axis_].min : 0;
    for (int step = 0; step < 64; ++step) {
      const double value = own + period * step / 64;
      const auto is_cut = [&](const FlatLoop& hole) {
        const Interval range = hole.box[1 - axis_].padded(period / 256);
        return range.contains(nearest_turn(value, range.middle(), period));
      };
      if (std::ranges::any_of(rings_, is_cut)) continue;
      rims_ = {{Rim::Kind::seam, value, true}, {Rim::Kind::seam, value + period, false}};
      return;
    }
    throw BadFace("its holes leave no room for a seam");
  }

  Rim rim_at_end(bool high) const {
    const Interval& range = chart_.domain[1 - axis_];
    const double value = high ? range.max : range.min;
    return {chart_.pole_at(1 - axis_, value) != nullptr ? Rim::Kind::pole : Rim::Kind::border, value, !high};
  }

  /// Moves a hole by the whole periods that put it in the region, or nearest to `box`.
  void move_into(FlatLoop& hole, const UvBox& box, const Covers& covers) const {
    if (!chart_.is_periodic()) return;
    const Uv middle = hole.box.at(0.5, 0.5), wanted = box.at(0.5, 0.5);
    for (const Uv shift : shifts_into(box, middle, chart_.period)) {
      if (lies_within(hole, [&](Uv uv) { return covers(uv + shift); })) return hole.shift(shift);
    }
    hole.shift(
        Uv{nearest_turn(middle.u, wanted.u, chart_.period.u), nearest_turn(middle.v, wanted.v, chart_.period.v)} -
        middle);
  }

  /// Loops run counter-clockwise where an even number of others, `around` more included, lie around them.
  void orient_rings(int around) {
    std::vector<double> areas;
    areas.reserve(rings_.size());
    for (const FlatLoop& ring : rings_) areas.push_back(signed_area(ring.outline));
    for (std::size_t i = 0; i < rings_.size(); ++i) {
      int depth = around;
      for (std::size_t k = 0; k < rings_.size(); ++k) {
        if (std::abs(areas[k]) <= std::abs(areas[i]) || !rings_[k].box.contains(rings_[i].box.at(0.5, 0.5))) continue;
        if (lies_within(rings_[i], [&](Uv uv) { return encloses(rings_[k].outline, uv); })) ++depth;
      }
      if ((areas[i] > 0) != (depth % 2 == 0)) rings_[i].reverse();
    }
  }

  Layout plain_region() {
    const FlatLoop* outer = &largest_ring();
    const auto covers = [&](Uv uv) { return encloses_in_some_turn(*outer, uv, chart_.period); };
    const auto is_plainly_a_hole = [&](const FlatLoop& ring) {
      return &ring == outer || (std::abs(signed_area(ring.outline)) < 0.9 * std::abs(signed_area(outer->outline)) &&
                                lies_within(ring, covers));
    };
    if (!std::ranges::all_of(rings_, is_plainly_a_hole)) {  // a rim may be thinner than the outlines are coarse
      for (FlatLoop& ring : rings_) ring.trace_outline(1e-6);
      outer = &largest_ring();
    }
    for (FlatLoop& ring : rings_) {
      if (&ring != outer) move_into(ring, outer->box, [&](Uv uv) { return encloses(outer->outline, uv); });
    }
    orient_rings(0);
    return {std::move(rings_), {}};
  }

  double height_of(const FlatLoop& band) const { return band.box[1 - axis_].middle(); }

  void raise(FlatLoop& band, double turns) const {
    Uv offset;
    offset[1 - axis_] = turns * chart_.period[1 - axis_];
    band.shift(offset);
  }

  /// Whether an odd number of the loops that go round are below the point.
  bool is_between_bands(Uv uv) const {
    return std::ranges::count_if(bands_,
                                 [&](const FlatLoop& b) { return is_above(b, uv, axis_, chart_.period[axis_]); }) %
               2 ==
           1;
  }

  /// Whether the face is above the lowest band, rather than below it.
  bool starts_above_lowest_band() const {
    const double period = chart_.period[1 - axis_];
    const Interval& range = chart_.domain[1 - axis_];
    const double low = height_of(bands_.front()), high = height_of(bands_.back());
    const bool odd = bands_.size() % 2 == 1;
    if (period == 0 && !std::isfinite(range.min)) return true;
    if (period == 0 && !std::isfinite(range.max)) return !odd;
    if (period == 0 && !odd && !chart_.is_closed()) return true;
    if (odd && is_pinned_to(range.min) != is_pinned_to(range.max)) return is_pinned_to(range.min);

    const auto covers = [&](Uv uv) {
      uv[1 - axis_] = nearest_turn(uv[1 - axis_], (low + high) / 2, period);
      return is_between_bands(uv);
    };
    if (const std::optional<bool> accepted = witnesses_accept(covers)) return *accepted;
    if (!rings_.empty()) return lies_within(rings_.front(), covers);
    if (directed_) return (bands_.front().turns[axis_] > 0) == (axis_ == 0);
    return odd ? range.max - high < low - range.min : period == 0 || high - low <= period / 2;
  }

  /// Whether a band runs along that end of the domain, which leaves no room for the face there.
  bool is_pinned_to(double end) const {
    const double slack = 1e-6 * chart_.domain[1 - axis_].width();
    return std::ranges::any_of(bands_, [&](const FlatLoop& band) {
      return std::ranges::any_of(band.sides, [&](const Side& side) {
        const auto is_there = [&](double fraction) { return std::abs(side.at(fraction)[1 - axis_] - end) <= slack; };
        return is_there(0) && is_there(0.5) && is_there(1);
      });
    });
  }

  void orient_bands() {
    const double period = chart_.period[1 - axis_];
    if (period > 0) {
      if (bands_.size() % 2 == 1) throw BadFace("a single loop round a torus bounds no region");
      const double base = height_of(bands_.front());
      for (FlatLoop& band : bands_) raise(band, -std::floor((height_of(band) - base) / period));
    }
    std::ranges::stable_sort(bands_, {}, [&](const FlatLoop& band) { return height_of(band); });
    bool face_above = starts_above_lowest_band();
    if (!face_above && period > 0) {
      raise(bands_.front(), 1);
      std::ranges::rotate(bands_, bands_.begin() + 1);
      face_above = true;
    }
    if (!face_above) rims_.push_back(rim_at_end(false));
    for (FlatLoop& band : bands_) {
      if ((band.turns[axis_] > 0) != (face_above == (axis_ == 0))) band.reverse();
      face_above = !face_above;
    }
    if (!face_above) rims_.push_back(rim_at_end(true));
    if (std::ranges::any_of(rims_, [](const Rim& rim) { return !std::isfinite(rim.value); })) {
      throw BadFace("a single loop round an infinite surface bounds no region");
    }
  }

  Layout region_that_goes_round() {
    if (!bands_.empty()) orient_bands();
    UvBox box;
    box[axis_] = {0, chart_.period[axis_]};
    for (const Rim& rim : rims_) box[1 - axis_].add(rim.value);
    for (const FlatLoop& band : bands_) {
      box[1 - axis_].add(band.box[1 - axis_].min);
      box[1 - axis_].add(band.box[1 - axis_].max);
    }
    for (FlatLoop& hole : rings_) move_into(hole, box, [&](Uv uv) { return bands_.empty() || is_between_bands(uv); });
    orient_rings(1);
    bands_.insert(bands_.end(), rings_.begin(), rings_.end());
    return cut_open(bands_, rims_, axis_, face_);
  }

  const ReadyFace& face_;
  const Chart& chart_;
  std::optional<Vec3> inside_;
  bool directed_;
  std::vector<FlatLoop> rings_;  ///< Loops that close in the plane.
  std::vector<FlatLoop> bands_;  ///< Loops that go once round parameter axis_.
  std::vector<Rim> rims_;
  int axis_ = 0;
};

}  // namespace

Layout bounded_region(std::vector<FlatLoop> loops, const ReadyFace& face, const Chart& chart,
                      const std::optional<Vec3>& inside) {
  return RegionFinder(std::move(loops), face, chart, inside).find();
}

}  // namespace tenon::heal
