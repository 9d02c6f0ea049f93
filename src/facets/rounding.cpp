#include "facets/rounding.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <limits>
#include <optional>

namespace tenon::facets {
namespace {

/// A number with more digits than this was not rounded to decimals.
constexpr int kMostDigits = 12;
/// Rounding moves a point by up to 0.87 steps, and moves the plane through its neighbours as well.
constexpr double kSteps = 2.5;

/// Parts of the shape's diagonal.
constexpr double kFinest = 1e-6;    // Senders compute in single precision, whatever they print.
constexpr double kUnknown = 1e-5;   // Six digits, which a rotation may have hidden.
constexpr double kDoubtful = 1e-4;  // Numbers with few digits may as well be exact.
constexpr double kCoarsest = 1e-3;

/// The coordinates, other than zero, of a few hundred points from all over.
std::vector<double> sample(std::span<const FacetSet> sets) {
  std::size_t count = 0, position = 0;
  for (const FacetSet& set : sets) count += set.points.size();
  const std::size_t stride = (count / 256) | 1;
  std::vector<double> numbers;
  for (const FacetSet& set : sets) {
    for (; position < set.points.size(); position += stride) {
      for (int axis = 0; axis < 3; ++axis) {
        const double size = std::abs(set.points[position][axis]);
        if (size > 1e-30 && size < 1e30) numbers.push_back(size);
      }
    }
    position -= set.points.size();
  }
  return numbers;
}

struct Decimals {
  int digits = 0, places = -100;
};

std::optional<Decimals> decimals_of(std::span<const double> numbers, double unit) {
  Decimals most;
  for (const double number : numbers) {
    std::array<char, 32> text{};  // d.dddddddddddde+xx
    std::to_chars(text.data(), &text.back(), number / unit, std::chars_format::scientific, kMostDigits);
    int digits = kMostDigits + 1;
    while (digits > 1 && text[digits] == '0') --digits;
    if (digits > kMostDigits) return std::nullopt;
    const int exponent = std::atoi(&text[kMostDigits + 3]);
    most = {std::max(most.digits, digits), std::max(most.places, digits - 1 - exponent)};
  }
  return most;
}

}  // namespace

Rounding::Rounding(std::span<const FacetSet> sets) {
  const std::vector<double> numbers = sample(sets);
  for (const double unit : {1.0, 25.4, 304.8}) {
    const std::optional<Decimals> found = decimals_of(numbers, unit);
    if (!found || (digits_ > 0 && found->digits >= digits_)) continue;
    digits_ = found->digits;
    places_ = found->places;
    unit_ = unit;
  }
  for (const double unit : {1.0, 10.0, 1e3, 1e-3, 25.4, 2.54, 304.8}) {
    const auto is_single = [&](double x) { return std::abs(static_cast<float>(x / unit) * unit - x) <= 1e-14 * x; };
    single_ = single_ || std::ranges::all_of(numbers, is_single);
  }
  single_ = single_ || (digits_ >= 7 && digits_ <= std::numeric_limits<float>::max_digits10);
}

double Rounding::tolerance(const Box& box) const { return tolerance(box, kDoubtful); }

double Rounding::curved_tolerance(const Box& box) const { return tolerance(box, kCoarsest); }

double Rounding::tolerance(const Box& box, double doubtful) const {
  const double size = box.diagonal();
  double reach = 0;
  for (int axis = 0; axis < 3; ++axis) reach = std::max({reach, -box.min[axis], box.max[axis]});
  if (!(size > 0)) return 0;

  double tolerance = std::max((single_ || digits_ > 0 ? kFinest : kUnknown) * size, 1e-14 * reach);
  if (single_) tolerance = std::max(tolerance, kSteps * std::numeric_limits<float>::epsilon() * reach);
  if (digits_ > 0) {
    const double exponent = std::max<double>(-places_, std::floor(std::log10(reach / unit_)) + 1 - digits_);
    const double decimal = kSteps * unit_ * std::pow(10.0, exponent);
    tolerance = std::max(tolerance, digits_ < 6 ? std::min(decimal, doubtful * size) : decimal);
  }
  return std::min(tolerance, kCoarsest * size);
}

}  // namespace tenon::facets
