#include "iges/write/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "model/bounds.hpp"

namespace tenon::iges::out {
namespace {

/// The resolution of a model that has no gaps, as a fraction of its smallest part's size.
constexpr double kFinestResolution = 1e-8;

/// Two curves may end on opposite sides of their vertex, twice its tolerance apart; the rest is a margin.
constexpr double kResolutionPerGap = 2.125;

double largest_coordinate(const Box& box) {
  if (box.empty()) return 0;
  double largest = 0;
  for (int axis = 0; axis < 3; ++axis) largest = std::max({largest, -box.min[axis], box.max[axis]});
  return largest;
}

/// A receiver that joins what is nearer than this closes every gap that healing bridged.
double resolution_of(const Model& model) {
  double widest_gap = 0, smallest_size = kInfinity;
  for (const Part& part : model.parts) {
    if (part.brep() == nullptr) continue;
    widest_gap = std::max(widest_gap, max_tolerance(*part.brep()));
    if (const double size = hull_box(*part.brep()).diagonal(); size > 0) smallest_size = std::min(smallest_size, size);
  }
  return std::max(kResolutionPerGap * widest_gap, kFinestResolution * (smallest_size < kInfinity ? smallest_size : 1));
}

/// YYYYMMDD.HHNNSS, in UTC.
std::string spell_date(std::chrono::sys_seconds date) {
  const auto midnight = std::chrono::floor<std::chrono::days>(date);
  const std::chrono::year_month_day day(midnight);
  const std::chrono::hh_mm_ss time(date - midnight);
  return fmt::format("{:04}{:02}{:02}.{:02}{:02}{:02}", static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()), time.hours().count(),
                     time.minutes().count(), time.seconds().count());
}

}  // namespace

Header header_of(const Model& model, std::string file_name, std::chrono::sys_seconds date) {
  const std::string& name = model.parts[model.root()].attributes.name;
  return {.description = model.provenance.description,
          .product = name.empty() ? model.provenance.product : name,
          .file_name = std::move(file_name),
          .author = model.provenance.author,
          .organization = model.provenance.organization,
          .date = date,
          .resolution = resolution_of(model),
          .largest_coordinate = largest_coordinate(hull_box(model))};
}

Parameters global_parameters(const Header& header) {
  using Single = std::numeric_limits<float>;
  using Double = std::numeric_limits<double>;
  const int integer_bits = 32, millimetres = 2, line_weights = 1, version_5_3 = 11, no_drafting_standard = 0;
  const double model_scale = 1, widest_line = 1;
  const std::string date = spell_date(header.date);

  Parameters global(header.product, header.file_name, "tenon", "tenon");
  global.add(integer_bits, Single::max_exponent10, Single::digits10, Double::max_exponent10, Double::max_digits10);
  global.add(header.product, model_scale, millimetres, "MM", line_weights, widest_line, date);
  global.add(header.resolution, header.largest_coordinate, header.author, header.organization);
  global.add(version_5_3, no_drafting_standard, date);
  return global;
}

}  // namespace tenon::iges::out
