#include "iges/read/placements.hpp"

#include <fmt/core.h>

#include "geom/transform.hpp"
#include "iges/read/computable.hpp"

namespace tenon::iges {
namespace {

/// Senders write zero where they mean the default.
double read_scale(Parameters& in, double fallback = 1) {
  const double scale = in.real(fallback);
  return scale == 0 ? fallback : scale;
}

/// The positions, from 0, that an array's closing DO or DON'T list leaves.
std::vector<std::int64_t> read_positions(const Record& array, Parameters& in, std::int64_t total) {
  if (total < 1) in.reject("has no positions");
  array.spend(cost::kItem, total);
  const std::size_t listed = in.count();
  const bool omits = in.integer() == 1 || listed == 0;
  std::vector<bool> present(static_cast<std::size_t>(total), omits);
  for (std::size_t i = 0; i < listed; ++i) {
    const int position = in.integer();
    if (position < 1 || position > total) in.reject(fmt::format("lists position {}, which it does not have", position));
    present[position - 1] = !omits;
  }
  std::vector<std::int64_t> positions;
  for (std::int64_t i = 0; i < total; ++i) {
    if (present[i]) positions.push_back(i);
  }
  return positions;
}

/// Positions count up each column in turn. The grid may be turned, but the copies are not.
std::vector<Transform> read_rectangular_array(const Record& array, Parameters& in) {
  const double scale = read_scale(in);
  const Vec3 corner = in.point();
  const int columns = in.integer(), rows = in.integer();
  const double across = in.real(), up = in.real();
  const Transform grid = translation(corner) * rotation({}, {0, 0, 1}, in.real());
  std::vector<Transform> placements;
  for (const std::int64_t position : read_positions(array, in, rows < 0 ? 0 : std::int64_t{columns} * rows)) {
    const auto column = static_cast<int>(position / rows), row = static_cast<int>(position % rows);
    placements.push_back(translation(grid.point({column * across, row * up, 0})) * scaling(scale));
  }
  return placements;
}

std::vector<Transform> read_circular_array(const Record& array, Parameters& in) {
  const int count = in.integer();
  const Vec3 center = in.point();
  const double radius = in.real(), first = in.real(), step = in.real();
  std::vector<Transform> placements;
  for (const std::int64_t position : read_positions(array, in, count)) {
    const double angle = first + static_cast<double>(position) * step;
    placements.push_back(translation(center + Vec3{std::cos(angle), std::sin(angle), 0} * radius));
  }
  return placements;
}

Transform read_instance(Parameters& in, bool scaled_by_axis) {
  const Vec3 origin = in.point();
  const double x = read_scale(in), y = scaled_by_axis ? read_scale(in, x) : x,
               z = scaled_by_axis ? read_scale(in, x) : x;
  return {{x, 0, 0}, {0, y, 0}, {0, 0, z}, origin};
}

}  // namespace

std::vector<Transform> read_placements(const Record& record) {
  Parameters in = record.parameters();
  record.follow(in.integer());
  if (record.type() == 430) return {record.matrix()};
  std::vector<Transform> placements = record.type() == 412   ? read_rectangular_array(record, in)
                                      : record.type() == 414 ? read_circular_array(record, in)
                                                             : std::vector{read_instance(in, record.type() == 420)};
  const Transform map = record.matrix();
  for (Transform& placement : placements) placement = map * placement;
  return placements;
}

Transform in_millimetres(Transform map, double millimetres_per_unit, const Record& subject) {
  if (!std::isnormal(map.determinant())) subject.reject("is flattened by its matrix");
  map.origin = map.origin * millimetres_per_unit;
  require_computable(map, subject);
  return map;
}

}  // namespace tenon::iges
