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

struct UnitCode {
  int flag;
  std::string_view name;
};

UnitCode code_of(LengthUnit unit) {
  constexpr UnitCode kCodes[] = {{2, "MM"},   {10, "CM"}, {6, "M"},  {7, "KM"},  {9, "UM"},
                                 {1, "INCH"}, {4, "FT"},  {5, "MI"}, {8, "MIL"}, {11, "UIN"}};
  return kCodes[static_cast<std::size_t>(unit)];
}

/// The tolerances of one kind of thing.
struct Tolerances {
  Interval range;
  double sum = 0, count = 0;

  void add(double tolerance) {
    range.add(tolerance);
    sum += tolerance;
    ++count;
  }
};

/// The default is such that a receiver that joins what is nearer closes every gap that healing bridged.
double resolution_of(const Model& model, const IgesGlobalOptions& options) {
  using enum IgesGlobalOptions::Resolution;
  const double millimetre = 1 / millimetres_in(options.unit);
  if (options.resolution == stated) return options.stated_resolution * millimetre;
  Tolerances edges, vertices;
  for (const Part& part : model.parts) {
    if (part.brep() == nullptr) continue;
    for (const Edge& edge : part.brep()->edges) edges.add(edge.tolerance);
    for (const Vertex& vertex : part.brep()->vertices) vertices.add(vertex.tolerance);
  }
  double smallest_size = kInfinity;
  for (const Box& box : brep_hull_boxes(model)) {
    if (const double size = box.diagonal(); size > 0) smallest_size = std::min(smallest_size, size);
  }

  const double finest = kFinestResolution * (smallest_size < kInfinity ? smallest_size : millimetre);
  if (edges.count == 0) return finest;
  if (options.resolution == least) return std::max(finest, std::min(edges.range.min, vertices.range.min));
  if (options.resolution == average)
    return std::max(finest, (edges.sum / edges.count + vertices.sum / vertices.count) / 2);
  const double widest_gap = std::max(edges.range.max, vertices.range.max);
  return std::max(finest, options.resolution == greatest ? widest_gap : kResolutionPerGap * widest_gap);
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

Header header_of(const Model& model, std::string file_name, std::chrono::sys_seconds date,
                 const IgesGlobalOptions& options) {
  const std::string& name = model.parts[model.root()].attributes.name;
  return {.description = model.provenance.description,
          .product = options.product.value_or(name.empty() ? model.provenance.product : name),
          .file_name = std::move(file_name),
          .author = options.author.value_or(model.provenance.author),
          .organization = options.company.value_or(model.provenance.organization),
          .date = date,
          .resolution = resolution_of(model, options),
          .largest_coordinate = largest_coordinate(hull_box(model)),
          .receiver = options.receiver,
          .unit = options.unit,
          .unit_by_name = options.unit_by_name};
}

Parameters global_parameters(const Header& header) {
  using Single = std::numeric_limits<float>;
  using Double = std::numeric_limits<double>;
  const int integer_bits = 32, see_unit_name = 3, version_5_3 = 11, no_drafting_standard = 0;
  const double model_scale = 1, widest_line = header.line_weights.widest / millimetres_in(header.unit);
  const UnitCode unit = code_of(header.unit);
  const std::string date = spell_date(header.date);

  Parameters global(header.product, header.file_name, "tenon", "tenon");
  global.add(integer_bits, Single::max_exponent10, Single::digits10, Double::max_exponent10, Double::max_digits10);
  global.add(header.receiver.value_or(header.product), model_scale, header.unit_by_name ? see_unit_name : unit.flag);
  global.add(unit.name, header.line_weights.gradations, widest_line, date);
  global.add(header.resolution, header.largest_coordinate, header.author, header.organization);
  global.add(version_5_3, no_drafting_standard, date);
  return global;
}

}  // namespace tenon::iges::out
