#include "comparison/survey.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "comparison/deviation.hpp"
#include "comparison/seeker.hpp"
#include "model/mesh_output.hpp"

namespace tenon::comparison {
namespace {

constexpr std::size_t kGroupsInATask = 16, kMostClimbs = 16;
/// Distances below this share of the tolerance are not told apart.
constexpr double kNegligible = 1e-3;

struct Finding {
  const Pair* pair = nullptr;
  Spot spot;
  double distance = -1;
};

/// What some groups of samples showed.
struct Tally {
  Finding largest;
  std::vector<Finding> failures;
  std::vector<Deviation> lids;  ///< Faces of the other model that cover holes in this one.
  std::vector<Remark> remarks;
  std::vector<Id<Part>> dependent;  ///< Parts that matched only with help from outside their counterpart.
  std::uint64_t points = 0;
};

std::string text_of(const std::optional<Color>& color) {
  if (!color) return "without colour";
  const auto [red, green, blue, opacity] = color_bytes(*color);
  return fmt::format("#{:02x}{:02x}{:02x}{}", red, green, blue, opacity < 255 ? fmt::format("{:02x}", opacity) : "");
}

/// Examines one group of samples in one pair.
class Examiner {
 public:
  Examiner(const Subject& own, const Subject& other, const Labels& labels, const SurveyOptions& options,
           const Pair& pair, Tally& tally)
      : own_(own),
        other_(other),
        labels_(labels),
        options_(options),
        pair_(pair),
        tally_(tally),
        near_(other, *pair.other),
        anywhere_(other, other.root()) {}

  void examine(const Samples& samples) {
    if (samples.spots.empty()) return;
    tally_.points += samples.spots.size() + 2 * samples.brinks.size();
    const bool matched = measure(samples.spots);
    compare_labels({pair_.own, samples.spots.front()});
    if (!matched) return;
    look_for_lids(samples.brinks);
    if (helped_ && pair_.count > 1) tally_.dependent.push_back(pair_.own->part);
  }

 private:
  Foot find(const Query& query) {
    const Foot foot = near_.find(query);
    if (foot.covers() || foot.distance <= query.enough || pair_.other == &other_.root()) return foot;
    const Foot elsewhere = anywhere_.find(query);
    helped_ |= elsewhere.covers();
    return elsewhere;
  }

  /// Only the largest distance matters, so a search ends as soon as it cannot be that (Taha and Hanbury 2015).
  bool measure(const std::vector<Spot>& spots) {
    Finding largest, failure;
    for (const Spot& spot : spots) {
      Query query = query_of(own_, {pair_.own, spot}, options_.tolerance);
      query.enough = std::max(failure.distance, kNegligible * options_.tolerance);
      query.enough_if_covered = largest.distance;
      const Foot foot = find(query);
      if (foot.distance > largest.distance) largest = {&pair_, spot, foot.distance};
      if (foot.distance > failure.distance && !foot.covers()) failure = {&pair_, spot, foot.distance};
    }
    if (largest.distance > tally_.largest.distance) tally_.largest = largest;
    if (failure.pair != nullptr) tally_.failures.push_back(failure);
    return failure.pair == nullptr;
  }

  /// A hole in a sheet has no face of its own, and the other model's samples are unlikely to fall over a small one. So
  /// that model is sampled just beyond each free edge too.
  void look_for_lids(const std::vector<Brink>& brinks) {
    Seeker back(own_, own_.root());
    std::optional<Deviation> worst;
    for (const Brink& brink : brinks) {
      const Query at_edge = query_of(own_, {pair_.own, brink.spot}, options_.tolerance);
      const Vec3 outward = normalized(pair_.own->to_world.vector(brink.outward));
      for (const double step : {4 * (at_edge.allowed[1] + other_.most_play()), brink.stride * pair_.own->stretch}) {
        const Foot lid = near_.find({.point = at_edge.point + outward * step, .enough = step / 2, .limit = step / 2});
        if (!(lid.distance <= step / 2)) continue;
        Query query = query_of(other_, lid.at, options_.tolerance);
        query.enough = worst ? worst->distance : 0;
        query.enough_if_covered = kInfinity;
        if (const Foot foot = back.find(query); foot.covers() || foot.distance <= query.enough) continue;
        worst = deviation_at(other_, lid.at, own_, options_.tolerance, 1 - options_.side);
        worst->placements = pair_.count;
      }
    }
    if (worst) tally_.lids.push_back(std::move(*worst));
  }

  /// Where bodies touch, a point is on several faces, and it is enough that one of them agrees.
  void compare_labels(const PlacedSpot& at) {
    if (!labels_.wanted()) return;
    Query query = query_of(own_, at, options_.tolerance);
    query.enough_if_covered = kNegligible * options_.tolerance;
    query.limit = 0;
    const Foot foot = find(query);
    if (!foot.covers()) return;
    std::vector<std::pair<Remark, std::function<bool(const PlacedSpot&)>>> doubts;
    if (const std::optional<std::string_view> name = labels_.missing_name(at, foot.at)) {
      doubts.emplace_back(name_remark(*name, at, foot.at),
                          [&](const PlacedSpot& to) { return !labels_.missing_name(at, to); });
    }
    if (!labels_.same_color(at, foot.at)) {
      doubts.emplace_back(color_remark(at, foot.at), [&](const PlacedSpot& to) { return labels_.same_color(at, to); });
    }
    query.enough_if_covered = kInfinity;
    for (auto& [remark, agrees] : doubts) {
      query.accept = &agrees;
      if (!find(query).covers()) tally_.remarks.push_back(std::move(remark));
    }
  }

  Remark name_remark(std::string_view name, const PlacedSpot& at, const PlacedSpot& foot) const {
    const std::string path = other_.place_of(foot).path;
    const char own = "AB"[options_.side], other = "BA"[options_.side];
    const std::string message = fmt::format("what is called \"{}\" in {} {} in {}", name, own,
                                            path.empty() ? "has no name" : "is \"" + path + '"', other);
    return {{Aspect::names, message, at.point()}, own + std::string(name)};
  }

  Remark color_remark(const PlacedSpot& at, const PlacedSpot& foot) const {
    std::array colors{text_of(color_at(own_, at)), text_of(color_at(other_, foot))};
    if (options_.side == 1) std::swap(colors[0], colors[1]);
    const Place place = options_.side == 0 ? own_.place_of(at) : other_.place_of(foot);
    const std::string what = fmt::format("{}{}{}{}", at.spot.wire ? "a wire" : "a face",
                                         place.path.empty() ? "" : " of \"" + place.path + '"',
                                         place.entity.empty() ? "" : " at ", place.entity);
    return {{Aspect::colors, fmt::format("{} is {} in A and {} in B", what, colors[0], colors[1]), at.point()},
            colors[0] + colors[1] + place.path};
  }

  const Subject &own_, &other_;
  const Labels& labels_;
  const SurveyOptions& options_;
  const Pair& pair_;
  Tally& tally_;
  Seeker near_, anywhere_;
  bool helped_ = false;
};

Tally examine_all(const Subject& own, const Subject& other, const Labels& labels, const SurveyOptions& options,
                  const std::vector<Pair>& pairs) {
  std::vector<std::size_t> firsts{0};
  for (const Pair& pair : pairs) firsts.push_back(firsts.back() + own[pair.own->part].groups);
  std::vector<Tally> tallies((firsts.back() + kGroupsInATask - 1) / kGroupsInATask);
  parallel_for(tallies.size(), [&](std::size_t task) {
    Samples room;
    for (std::size_t i = task * kGroupsInATask; i < std::min((task + 1) * kGroupsInATask, firsts.back()); ++i) {
      const std::size_t index = std::ranges::upper_bound(firsts, i) - firsts.begin() - 1;
      Examiner(own, other, labels, options, pairs[index], tallies[task])
          .examine(own[pairs[index].own->part].shape->samples(i - firsts[index], room));
    }
  });
  Tally all;
  for (Tally& tally : tallies) {
    if (tally.largest.distance > all.largest.distance) all.largest = tally.largest;
    const auto join = [&](auto list) { std::ranges::move(tally.*list, std::back_inserter(all.*list)); };
    join(&Tally::failures);
    join(&Tally::lids);
    join(&Tally::remarks);
    join(&Tally::dependent);
    all.points += tally.points;
  }
  return all;
}

void count_samples(const Subject& own, Survey& result) {
  std::vector<std::uint64_t> sampled(own.parts().size());
  for (const Pair& pair : result.pairing->pairs()) {
    const Subject::Prepared& part = own[pair.own->part];
    const Shape::Facts& facts = part.shape->facts();
    result.side.faces += facts.faces;
    result.side.edges += facts.edges;
    result.side.triangles += facts.triangles;
    result.side.wires += part.groups - (facts.groups - facts.wires);
    sampled[pair.own->part.index] += std::min(pair.count, part.placements - sampled[pair.own->part.index]);
  }
  for (std::size_t i = 0; i < sampled.size(); ++i) {
    const Subject::Prepared& part = own.parts()[i];
    if (part.groups > 0 && !part.outline.empty()) result.unsampled += static_cast<double>(part.placements - sampled[i]);
  }
}

}  // namespace

Survey survey(const Subject& own, const Subject& other, const Labels& labels, const SurveyOptions& options) {
  Survey result;
  Tally tally;
  // One placement can stand for others only if its counterpart alone matches it.
  Pairing::Options pairing{options.tolerance, options.colors, options.most_pairs,
                           Table<Part, bool>(own.parts().size())};
  for (bool again = true; std::exchange(again, false);) {
    result.pairing = std::make_unique<Pairing>(own, other, labels, pairing);
    tally = examine_all(own, other, labels, options, result.pairing->pairs());
    for (const Id<Part> part : tally.dependent) {
      again |= !pairing.apart[part];
      pairing.apart[part] = true;
    }
  }
  count_samples(own, result);
  result.side.points = tally.points;
  result.remarks = std::move(tally.remarks);
  result.deviation_count = tally.failures.size() + tally.lids.size();

  const auto deviation_of = [&](const Finding& finding, bool climb) {
    const PlacedSpot at{finding.pair->own, finding.spot};
    Deviation deviation = deviation_at(own, climb ? climbed(own, at, other, options.tolerance) : at, other,
                                       options.tolerance, options.side);
    deviation.placements = finding.pair->count;
    return deviation;
  };
  std::ranges::stable_sort(tally.failures, std::greater(), &Finding::distance);
  result.deviations.resize(std::min(tally.failures.size(), kMostDeviations));
  parallel_for(result.deviations.size(),
               [&](std::size_t i) { result.deviations[i] = deviation_of(tally.failures[i], i < kMostClimbs); });
  std::ranges::move(tally.lids, std::back_inserter(result.deviations));
  if (tally.largest.pair != nullptr) result.side.largest = deviation_of(tally.largest, false);
  return result;
}

}  // namespace tenon::comparison
