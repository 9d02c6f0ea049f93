#include "facets/growth.hpp"

#include "facets/form_fit.hpp"

namespace tenon::facets {
namespace {

/// While a round grows, its form is fitted to at most this many of its flats.
constexpr std::size_t kMostFitted = 200;
/// A flat with more is no facet.
constexpr std::size_t kMostCorners = 64;

bool fits(const Mosaic& mosaic, Index flat, const Round& round) {
  const Interval offsets = mosaic.corner_offsets(flat, round.form);
  if (!(std::max(-offsets.min, offsets.max) <= round.fit)) return false;
  const Mosaic::Lie lie = mosaic.lie_of(flat, round.form, round.sense);
  const Allowance& allowed = mosaic.allowed;
  // A facet that is curved both ways spans the most along its diagonal.
  const double widest = allowed.turn * (round.form.is_ruled() ? 1 : std::numbers::sqrt2);
  return lie.sag() <= allowed.sag && lie.span <= widest && lie.tilt <= 0.8 * allowed.turn;
}

/// The flat on a shaft has its corners on the cylinder too, but is much wider than the facets.
void drop_milled_flats(const Mosaic& mosaic, Round& round) {
  if (!round.form.is_ruled() || round.members.empty()) return;
  const auto span_of = [&](Index flat) { return mosaic.lie_of(flat, round.form, round.sense).span; };
  std::vector<double> spans(round.members.size());
  std::ranges::transform(round.members, spans.begin(), span_of);
  std::ranges::sort(spans);
  const double usual = spans[3 * (spans.size() - 1) / 4];
  std::erase_if(round.members,
                [&](Index flat) { return mosaic.triangles(flat).size() > 1 && span_of(flat) > 1.8 * usual; });
}

}  // namespace

void Walker::spread(std::vector<Index>& members, const std::function<bool(Index)>& is_wanted, std::size_t most) {
  ++search_;
  for (const Index member : members) first_visit(member);
  for (std::size_t i = 0; i < members.size() && members.size() < most; ++i) {
    for (const Mosaic::Neighbor& neighbor : mosaic_.neighbors(members[i])) {
      if (first_visit(neighbor.flat) && is_wanted(neighbor.flat)) members.push_back(neighbor.flat);
    }
  }
}

std::vector<Index> Walker::seed_at(Index first, std::size_t corners_wanted, Shape shape) {
  struct Offer {
    Index flat;
    double score, weight;
  };
  const double discount = shape == Shape::clump ? 0.3 : 1;  // For each step from the first.
  std::vector<Offer> offers{{first, 1, 1}};
  std::vector<Index> seed, corners;
  ++search_;
  while (!offers.empty()) {
    const auto best = std::ranges::max_element(offers, {}, &Offer::score);
    const Offer taken = *best;
    offers.erase(best);
    if (mosaic_.corners(taken.flat).size() > kMostCorners || !first_visit(taken.flat)) continue;
    seed.push_back(taken.flat);
    for (const Index corner : mosaic_.corners(taken.flat)) {
      if (std::ranges::find(corners, corner) == corners.end()) corners.push_back(corner);
    }
    if (corners.size() >= corners_wanted && seed.size() >= 3) return seed;
    for (const auto& [flat, likeness] : mosaic_.neighbors(taken.flat)) {
      offers.push_back({flat, likeness * likeness * taken.weight, taken.weight * discount});
    }
  }
  return {};
}

std::optional<Round> grow(const Mosaic& mosaic, Walker& walker, std::span<const Index> seed, Form::Kind kind,
                          double fit, const Form* beside, const std::function<bool(Index)>& is_free) {
  if (seed.size() < 3) return std::nullopt;
  const std::optional<Form> form =
      find_form(kind, mosaic.points_of(seed, kMostFitted), mosaic.facets_of(seed), fit, beside);
  if (!form) return std::nullopt;
  const Flat& first = mosaic.flats.all[seed[0]];
  Round round{
      *form, dot(form->foot_of(first.center).normal, first.normal) > 0 ? 1.0 : -1.0, fit, {seed.begin(), seed.end()}};
  const auto is_misfit = [&](Index flat) { return !fits(mosaic, flat, round); };
  if (std::ranges::any_of(seed, is_misfit)) return std::nullopt;

  // Each pass may double it, since a form is not to be trusted much beyond the points that it was fitted to.
  const auto is_wanted = [&](Index flat) { return is_free(flat) && !is_misfit(flat); };
  for (int short_passes = 0; short_passes < 8;) {
    const std::size_t before = round.members.size();
    walker.spread(round.members, is_wanted, 2 * before);
    if (round.members.size() == before) break;
    short_passes += round.members.size() < 2 * before ? 1 : 0;
    refine(round.form, mosaic.points_of(round.members, kMostFitted));
  }
  std::erase_if(round.members, is_misfit);
  drop_milled_flats(mosaic, round);
  return round;
}

bool absorb(const Mosaic& mosaic, Round& round, const Round& other) {
  Round both{round.form, round.sense, 10 * mosaic.allowed.loose_fit};
  const auto all_fit = [&](const Round& part) {
    return std::ranges::all_of(part.members, [&](Index flat) { return fits(mosaic, flat, both); });
  };
  if (!all_fit(other)) return false;  // Most are nowhere near.
  both.members = round.members;
  both.members.insert(both.members.end(), other.members.begin(), other.members.end());
  both.fit = std::max(round.fit, other.fit);
  refine(both.form, mosaic.points_of(both.members, kMostFitted));
  if (!all_fit(other) || !all_fit(round)) return false;
  round = std::move(both);
  return true;
}

}  // namespace tenon::facets
