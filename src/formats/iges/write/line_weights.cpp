#include "iges/write/line_weights.hpp"

#include <algorithm>
#include <set>

#include "model/each_attributes.hpp"

namespace tenon::iges::out {
namespace {

constexpr int kMostGradations = 32767;
/// As a part of the widest line; widths have single precision.
constexpr double kRounding = 3e-7;

}  // namespace

int LineWeights::weight_of(float width) const {
  return width > 0 ? std::max(1, static_cast<int>(std::lround(width / widest * gradations))) : 0;
}

LineWeights line_weights_of(const Model& model) {
  std::set<float> widths;
  for (const Part& part : model.parts) {
    for_each_attributes(part, [&](const Attributes& attributes) {
      if (attributes.line.width > 0) widths.insert(attributes.line.width);
    });
  }
  if (widths.empty()) return {};
  LineWeights weights{1, *widths.rbegin()};
  const auto fits = [&](float width) {
    const double share = static_cast<double>(weights.weight_of(width)) / weights.gradations;
    return std::abs(share - width / weights.widest) <= kRounding;
  };
  while (weights.gradations < kMostGradations && !std::ranges::all_of(widths, fits)) ++weights.gradations;
  return weights;
}

}  // namespace tenon::iges::out
