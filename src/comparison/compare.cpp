#include "comparison/compare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/parallel.hpp"
#include "comparison/material.hpp"

namespace tenon {

std::string_view to_string(Verdict verdict) {
  return std::array{"same", "attributes differ", "shapes differ"}[static_cast<std::size_t>(verdict)];
}

std::string_view to_string(Aspect aspect) {
  return std::array{"surface", "wires", "volume", "area", "centroid", "material", "file", "tree", "names", "colors"}
      [static_cast<std::size_t>(aspect)];
}

namespace comparison {
namespace {

constexpr double kOfSize = 1e-5, kOfPosition = 1e-12;
constexpr std::size_t kMostOfAnAspect = 10, kLeastPairs = 2048;

/// What both formats hold. Whatever a model has beyond that is noted as not compared.
Capacity held_by_both(const std::array<const Capacity*, 2>& capacities, const std::array<Census, 2>& censuses,
                      bool shape_only, std::vector<std::string>& not_compared) {
  Capacity held;
  if (shape_only) {
    held.tree = held.names = held.colors = false;
    not_compared.emplace_back("the tree, names and colours: only shapes were asked for");
  }
  const auto either_has = [&](bool Census::*kind) { return censuses[0].*kind || censuses[1].*kind; };
  const auto settle = [&](bool Capacity::*ability, bool matters, std::string_view what, std::string_view why) {
    for (const Capacity* capacity : capacities) {
      if (capacity->*ability || !std::exchange(held.*ability, false) || !matters) continue;
      not_compared.push_back(fmt::format("{}: {} {}", what, capacity->format, why));
    }
  };
  settle(&Capacity::wires, either_has(&Census::wires), "wires and points", "has none");
  settle(&Capacity::tree, either_has(&Census::instances), "the tree", "has none");
  settle(&Capacity::names, either_has(&Census::named) || either_has(&Census::face_names), "names", "has none");
  settle(&Capacity::part_names, held.names && either_has(&Census::named) && either_has(&Census::instances),
         "the name of a part whose instance has its own", "keeps only one");
  settle(&Capacity::outer_names, held.names && either_has(&Census::named) && either_has(&Census::instances),
         "the names of assemblies", "keeps only the name that is nearest to a body");
  settle(&Capacity::face_names, held.names && either_has(&Census::face_names), "the names of faces", "has none");
  settle(&Capacity::colors, either_has(&Census::colors), "colours", "has none");
  settle(&Capacity::face_colors, held.colors && either_has(&Census::colors), "the colours of a body that has several",
         "keeps only one");
  settle(&Capacity::opacity, held.colors && either_has(&Census::opacity), "transparency", "has none");
  if (either_has(&Census::layers)) not_compared.emplace_back("layers: they are never compared");
  held.names &= either_has(&Census::named) || either_has(&Census::face_names);
  held.colors &= either_has(&Census::colors);
  return held;
}

/// From the largest part of the model in which that is smaller, since the other may be flattened. It has two digits.
double default_tolerance(const Subjects& subjects) {
  double size = kInfinity, position = 0;
  for (const Subject* subject : subjects) {
    double largest = 0;
    for (const Subject::Prepared& part : subject->parts()) largest = std::max(largest, part.size * part.scale);
    if (largest > 0) size = std::min(size, largest);
    for (const Vec3& point : subject->parts().back().outline) position = std::max(position, length(point));
  }
  const double tolerance = std::max(size < kInfinity ? kOfSize * size : 0, kOfPosition * position);
  if (!std::isnormal(tolerance)) return 0;
  const double per_digit = std::pow(10, 1 - std::floor(std::log10(tolerance)));
  return std::round(tolerance * per_digit) / per_digit;
}

Difference difference_of(const Deviation& deviation) {
  const Place& place = deviation.place;
  const std::string what = fmt::format(
      "{}{}{}{} in {}{}", place.face ? "a face" : "a wire or point",
      place.path.empty() ? "" : " of \"" + place.path + '"', place.entity.empty() ? "" : " at ", place.entity,
      "AB"[deviation.side], deviation.placements > 1 ? fmt::format(", placed {} times,", deviation.placements) : "");
  const char other = "BA"[deviation.side];
  return {place.face ? Aspect::surface : Aspect::wires,
          deviation.nearest ? fmt::format("{} is {:.4g} mm from {}; {:.2g} is allowed", what, deviation.distance, other,
                                          deviation.allowed)
                            : fmt::format("{} has no counterpart, for {} has none", what, other),
          place.point};
}

void add_deviations(std::array<Survey, 2>& surveys, Comparison& result) {
  for (Survey& own : surveys) {
    std::ranges::move(own.deviations, std::back_inserter(result.deviations));
    result.deviation_count += own.deviation_count;
  }
  std::ranges::stable_sort(result.deviations, std::greater(), &Deviation::distance);
  if (result.deviations.size() > kMostDeviations) result.deviations.resize(kMostDeviations);
  for (const Deviation& deviation : result.deviations) {
    std::optional<Deviation>& largest = result.sides[deviation.side].largest;
    if (!largest || deviation.distance > largest->distance) largest = deviation;
    result.differences.push_back(difference_of(deviation));
  }
}

void add_orphans(const Subject& subject, const Subject& other, const Pairing& pairing, int side, Comparison& result) {
  for (const Site* orphan : pairing.orphans()) {
    // Writers add parts round bodies. What they drop is found from the other side, if that is held to its tree.
    const bool is_group = subject.model().parts[orphan->part].instances.size() > 1;
    if (!subject.terms().strict && (other.terms().strict || !is_group)) continue;
    const std::string path = subject.path_of(*orphan);
    result.differences.push_back(
        {Aspect::tree,
         fmt::format("{} is an instance in {}, and none stands for it in {}",
                     path.empty() ? "a part without a name" : '"' + path + '"', "AB"[side], "BA"[side]),
         subject.box_at(*orphan).center()});
  }
}

}  // namespace

Comparison compare(const Model& first, const Terms& first_terms, const Model& second, const Terms& second_terms,
                   const CompareOptions& options) {
  Comparison result;
  const std::array<Census, 2> censuses{Census(first), Census(second)};
  const Capacity held =
      held_by_both({&first_terms.capacity, &second_terms.capacity}, censuses, options.shape_only, result.not_compared);
  std::array<std::optional<Subject>, 2> prepared;
  parallel_for(2, [&](std::size_t i) {
    prepared[i].emplace(i == 0 ? first : second, i == 0 ? first_terms : second_terms, held.wires);
  });
  const Subjects subjects{&*prepared[0], &*prepared[1]};
  result.tolerance = options.tolerance ? *options.tolerance : default_tolerance(subjects);

  const std::array<Labels, 2> labels{Labels(*subjects[0], censuses[0], *subjects[1], censuses[1], held),
                                     Labels(*subjects[1], censuses[1], *subjects[0], censuses[0], held)};
  std::array<Survey, 2> surveys;
  parallel_for(2, [&](std::size_t i) {
    // A model that has flattened the other stores something for each placement, so this leaves room for them all.
    const std::size_t most_pairs = kLeastPairs + censuses[0].elements + censuses[1].elements;
    surveys[i] = survey(*subjects[i], *subjects[1 - i], labels[i],
                        {static_cast<int>(i), result.tolerance, held.colors, most_pairs});
  });
  std::set<std::string> told;
  for (const int side : {0, 1}) {
    result.sides[side] = surveys[side].side;
    for (const Remark& remark : surveys[side].remarks) {
      if (told.insert(remark.key).second) result.differences.push_back(remark.difference);
    }
    if (held.tree) add_orphans(*subjects[side], *subjects[1 - side], *surveys[side].pairing, side, result);
    if (surveys[side].unsampled > 0) {
      result.not_compared.push_back(
          fmt::format("the faces of {:.0f} placements in {}: too many stand unlike those of {}",
                      surveys[side].unsampled, "AB"[side], "BA"[side]));
    }
  }
  add_deviations(surveys, result);
  if (compare_measures(subjects, result)) compare_material(subjects, surveys, result);
  return result;
}

void conclude(Comparison& comparison) {
  std::vector<Difference> all = std::exchange(comparison.differences, {});
  std::ranges::stable_sort(all, {}, &Difference::aspect);
  for (auto run = all.begin(); run != all.end();) {
    const Aspect aspect = run->aspect;
    const auto count = static_cast<std::size_t>(std::ranges::count(run, all.end(), aspect, &Difference::aspect));
    std::copy_n(run, std::min(count, kMostOfAnAspect), std::back_inserter(comparison.differences));
    const bool cut_before = aspect <= Aspect::wires && comparison.deviation_count > comparison.deviations.size();
    if (count > kMostOfAnAspect) {
      comparison.differences.push_back(
          {aspect, fmt::format("and {}{} more", cut_before ? "at least " : "", count - kMostOfAnAspect)});
    }
    run += static_cast<std::ptrdiff_t>(count);
  }
  if (all.empty()) return;
  comparison.verdict = all.front().aspect <= Aspect::file ? Verdict::shapes_differ : Verdict::attributes_differ;
}

}  // namespace comparison
}  // namespace tenon
