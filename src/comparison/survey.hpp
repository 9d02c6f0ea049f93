// One half of a comparison: every sampled point of one model is looked for in the other.
#pragma once

#include <memory>
#include <vector>

#include "comparison/pairing.hpp"

namespace tenon::comparison {

/// A difference of names or colours, which is told once however many faces show it.
struct Remark {
  Difference difference;
  std::string key;
};

struct Survey {
  std::unique_ptr<const Pairing> pairing;
  Comparison::Side side;              ///< The largest deviation and the counts of what was sampled.
  std::vector<Deviation> deviations;  ///< The largest of those that are not allowed; some may be on the other side.
  std::uint64_t deviation_count = 0;
  std::vector<Remark> remarks;
  double unsampled = 0;  ///< The placements for which there was no room.
};

struct SurveyOptions {
  int side = 0;  ///< That of `own`.
  double tolerance = 0;
  bool colors = true;
  std::size_t most_pairs = 0;
};

inline constexpr std::size_t kMostDeviations = 1000;

/// The subjects must outlive the result.
Survey survey(const Subject& own, const Subject& other, const Labels& labels, const SurveyOptions& options);

}  // namespace tenon::comparison
