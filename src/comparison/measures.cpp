#include <fmt/core.h>

#include <algorithm>

#include "analyze/measure.hpp"
#include "base/parallel.hpp"
#include "comparison/material.hpp"
#include "tenon/progress.hpp"

namespace tenon::comparison {
namespace {

/// A Boolean is measured by rays, at a cost that grows with the accuracy. Each measure states its error.
constexpr double kAccuracy = 1e-7, kBooleanAccuracy = 3e-3;

bool has_facets(const Subject& subject) {
  return !subject.terms().capacity.curved || std::ranges::any_of(subject.parts(), [](const Subject::Prepared& part) {
    return part.shape && part.shape->facts().triangles > 0;
  });
}

struct Leeway {
  double depth = 0;  ///< How far a face may move.
  double area = 0;   ///< What that can add.
};

/// Moving a face by d changes its area by at most 2 pi d times its perimeter: by d times that where its edges move,
/// and by 4 d times that on a sphere, whose perimeter is its seam.
Leeway leeway_of(const Subject& subject, double tolerance, bool facets) {
  Leeway leeway{tolerance};
  for (const Subject::Prepared& part : subject.parts()) {
    if (!part.shape) continue;
    const double gap = subject.terms().gaps && facets ? part.shape->facts().widest_gap * part.scale : 0;
    const double depth = tolerance + gap + (facets ? subject.chord_of(part, part.scale) : 0);
    leeway.depth = std::max(leeway.depth, depth);
    leeway.area += kTurn * depth * part.shape->facts().rim * part.scale * static_cast<double>(part.placements);
  }
  return leeway;
}

Leeway leeway_of(const Subjects& subjects, double tolerance) {
  const auto& [a, b] = subjects;
  for (const Subject* subject : subjects) {
    if (const double rounding = subject->terms().capacity.rounding; rounding > 0) tolerance += subject->most_play();
  }
  const Leeway first = leeway_of(*a, tolerance, has_facets(*b)), second = leeway_of(*b, tolerance, has_facets(*a));
  const bool one_is_exact = a->terms().capacity.curved != b->terms().capacity.curved;
  const double exact_area = a->terms().capacity.curved ? first.area : second.area;  // triangles have far more rim
  return {std::max(first.depth, second.depth), one_is_exact ? exact_area : std::max(first.area, second.area)};
}

}  // namespace

bool compare_measures(const Subjects& subjects, Comparison& result) {
  std::array<std::optional<Measures>, 2> measured;
  std::array<std::string, 2> refusals;
  parallel_for(2, [&](std::size_t i) {
    try {
      measured[i] =
          analyze::measure(subjects[i]->model(), subjects[i]->has_booleans() ? kBooleanAccuracy : kAccuracy).total;
    } catch (const Cancelled&) {
      throw;
    } catch (const Error& refusal) {
      refusals[i] = refusal.what();
    }
  });
  for (const int i : {0, 1}) {
    if (!measured[i]) continue;
    result.sides[i].volume = measured[i]->volume;
    result.sides[i].area = measured[i]->area;
    result.sides[i].centroid = measured[i]->centroid;
  }
  if (!measured[0] || !measured[1]) {
    result.not_compared.push_back("volume, area and centroid: " + refusals[measured[0] ? 1 : 0]);
    return true;
  }

  const Measures &a = *measured[0], &b = *measured[1];
  const Leeway leeway = leeway_of(subjects, result.tolerance);
  const double volume_leeway = leeway.depth * std::max(a.area, b.area);
  const auto judge = [&](Aspect aspect, double first, double second, double allowed, std::string_view unit) {
    if (std::abs(first - second) <= allowed) return;
    result.differences.push_back(
        {aspect, fmt::format("the {0} is {1:.7g} {3} in A and {2:.7g} {3} in B; the tolerance explains {4:.2g}",
                             to_string(aspect), first, second, unit, allowed)});
  };
  judge(Aspect::volume, a.volume, b.volume, volume_leeway + a.errors.volume + b.errors.volume, "mm³");
  judge(Aspect::area, a.area, b.area, leeway.area + a.errors.area + b.errors.area, "mm²");
  if (a.centroid && b.centroid && (a.volume > 0) == (b.volume > 0)) {
    const double share = a.volume > 0 ? volume_leeway / a.volume : leeway.area / a.area;
    const double allowed = leeway.depth + share * a.box.diagonal() + a.errors.centroid + b.errors.centroid;
    if (const double apart = distance(*a.centroid, *b.centroid); apart > allowed) {
      result.differences.push_back(
          {Aspect::centroid,
           fmt::format("the centroids are {:.4g} mm apart; the tolerance explains {:.2g}", apart, allowed),
           a.centroid});
    }
  }
  return a.counts.solids > 0 || b.counts.solids > 0;
}

}  // namespace tenon::comparison
