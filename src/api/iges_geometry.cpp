// Bare geometry as entities of an IgesModel.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "api/iges_content.hpp"
#include "api/words.hpp"
#include "geom/vec.hpp"

namespace tenon {
namespace {

void add_points(IgesEntity& entity, std::span<const Vec3> points, double unit) {
  for (const Vec3& point : points) {
    for (int axis = 0; axis < 3; ++axis) entity.parameters.emplace_back(point[axis] / unit);
  }
}

template <class Numbers>
void add_numbers(IgesEntity& entity, const Numbers& numbers) {
  entity.parameters.insert(entity.parameters.end(), numbers.begin(), numbers.end());
}

/// The Global section may promise that no coordinate is larger than some size.
void make_room(IgesModel& model, std::span<const Vec3> points, double margin = 0) {
  double largest = 0;
  for (const Vec3& point : points)
    largest = std::max({largest, std::abs(point.x), std::abs(point.y), std::abs(point.z)});
  largest = (largest + margin) / model.millimetres_per_unit();
  const double promised =
      parse_number(to_string(model.global()[iges::Global::largest_coordinate - 1].value)).value_or(0);
  if (promised > 0 && largest > promised) model.set_global("largest-coordinate", largest);
}

IgesRank add_through(IgesModel& model, IgesEntity entity, std::span<const Vec3> points,
                     const std::vector<IgesValue>& after = {}) {
  add_points(entity, points, model.millimetres_per_unit());
  add_numbers(entity, after);
  const IgesRank rank = model.add(entity);
  make_room(model, points);
  return rank;
}

std::int64_t point_count(const IgesSpline::Direction& direction) {
  return std::ssize(direction.knots) - direction.degree - 1;
}

bool is_sound(const IgesSpline::Direction& direction) {
  return direction.degree >= 1 && point_count(direction) > direction.degree &&
         std::ranges::is_sorted(direction.knots) &&
         direction.knots[direction.degree] < direction.knots[point_count(direction)];
}

}  // namespace

IgesRank IgesModel::add_point(const Vec3& point) {
  return add_through(*this, {.type = 116}, {&point, 1}, {std::int64_t{0}});
}

IgesRank IgesModel::add_line(const Vec3& start, const Vec3& end) {
  if (start == end) content_->refuse("cannot add a line that has no length");
  return add_through(*this, {.type = 110}, std::array{start, end});
}

IgesRank IgesModel::add_arc(const Vec3& center, const Vec3& axis, const Vec3& start, double degrees) {
  const Vec3 normal = normalized(axis), foot = center + normal * dot(start - center, normal);
  const double radius = distance(start, foot), unit = millimetres_per_unit();
  const bool is_arc = length(normal) > 0 && radius > 0 && std::isfinite(radius / unit) && degrees > 0 && degrees <= 360;
  if (!is_arc) {
    content_->refuse("an arc needs an axis, a start off that axis, and an angle above 0 and up to 360 degrees");
  }
  const Frame frame = Frame::along(foot / unit, normal, start - foot);
  IgesEntity matrix{.type = 124};
  for (int row = 0; row < 3; ++row)
    add_numbers(matrix, std::array{frame.x[row], frame.y[row], frame.z[row], frame.origin[row]});
  const double size = radius / unit, angle = degrees == 360 ? 0 : degrees * kPi / 180;
  const IgesRank rank = add({.type = 100,
                             .parameters = {0.0, 0.0, 0.0, size, 0.0, size * std::cos(angle), size * std::sin(angle)},
                             .matrix = {.entity = add(matrix)}});
  make_room(*this, {&foot, 1}, radius);
  return rank;
}

IgesRank IgesModel::add_spline(const IgesSpline& spline) {
  std::vector<IgesSpline::Direction> directions{spline.u};
  if (spline.v) directions.push_back(*spline.v);
  if (!std::ranges::all_of(directions, is_sound)) {
    content_->refuse(
        "a spline needs a degree of at least 1, and at least 2 (degree + 1) ascending knots that span a range");
  }
  const std::size_t count = point_count(spline.u) * (spline.v ? point_count(*spline.v) : 1);
  const std::vector<double> weights = spline.weights.empty() ? std::vector(spline.points.size(), 1.0) : spline.weights;
  if (spline.points.size() != count || weights.size() != count || std::ranges::min(weights) <= 0) {
    content_->refuse(fmt::format("the spline's knots call for {} points, each with a weight above zero", count));
  }

  IgesEntity entity{.type = spline.v ? 128 : 126};
  std::vector<IgesValue> ranges;
  for (const auto& direction : directions) entity.parameters.emplace_back(point_count(direction) - 1);
  for (const auto& direction : directions) entity.parameters.emplace_back(std::int64_t{direction.degree});
  // Of the flags, only the third is set: it says that the weights are equal.
  const std::int64_t polynomial = std::ranges::min(weights) == std::ranges::max(weights) ? 1 : 0;
  add_numbers(entity, std::array<std::int64_t, 4>{0, 0, polynomial, 0});
  if (spline.v) entity.parameters.emplace_back(std::int64_t{0});
  for (const auto& direction : directions) {
    add_numbers(entity, direction.knots);
    ranges.insert(ranges.end(), {direction.knots[direction.degree], direction.knots[point_count(direction)]});
  }
  add_numbers(entity, weights);
  if (!spline.v) ranges.insert(ranges.end(), 3, 0.0);  // no plane
  return add_through(*this, std::move(entity), spline.points, ranges);
}

}  // namespace tenon
