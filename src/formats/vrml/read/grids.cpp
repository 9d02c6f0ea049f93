#include "vrml/read/grids.hpp"

#include <algorithm>

#include "geom/transform.hpp"
#include "vrml/read/placements.hpp"

namespace tenon::vrml {
namespace {

/// Directions that differ by less than a file's seven digits can show are taken for the same.
constexpr double kStraight = 1e-6;

bool can_be_numbered(const View& node, std::size_t points) {
  if (points <= std::numeric_limits<std::int32_t>::max() / 4) return true;
  node.context().notes.fail("vrml-grid-lost", node.source(),
                            "a grid with more points than can be numbered is left out");
  return false;
}

/// The quadrilaterals between `rows` rows of `columns` points, turning from along a row to across the rows.
std::vector<std::int32_t> grid_indices(std::size_t columns, std::size_t rows) {
  std::vector<std::int32_t> indices;
  indices.reserve(5 * columns * rows + 2);
  const auto step = static_cast<std::int32_t>(columns);
  for (std::size_t row = 0; row + 1 < rows; ++row) {
    for (std::size_t column = 0; column + 1 < columns; ++column) {
      const auto at = static_cast<std::int32_t>(row * columns + column);
      indices.insert(indices.end(), {at, at + 1, at + step + 1, at + step, -1});
    }
  }
  return indices;
}

/// The least rotation that takes +y to `direction`.
Transform turned_from_y(const Vec3& direction) {
  const Vec3 axis = cross({0, 1, 0}, direction);
  return rotation({}, length(axis) > 0 ? axis : Vec3{1, 0, 0}, std::atan2(length(axis), direction.y));
}

/// The standard's spine-aligned cross-section planes, for points of which no two neighbours coincide: y follows the
/// spine, and z is normal to its bend. A straight stretch keeps the z of the last bend.
std::vector<Transform> planes_along(std::span<const Vec3> spine) {
  const std::size_t last = spine.size() - 1;
  const bool closed = last > 1 && spine[0] == spine[last];
  std::vector<Transform> planes(spine.size());
  Vec3 z;
  for (std::size_t i = spine.size(); i-- > 0;) {
    const Vec3 before = i > 0 ? spine[i - 1] : closed ? spine[last - 1] : spine[i];
    const Vec3 after = i < last ? spine[i + 1] : closed ? spine[1] : spine[i];
    const Vec3 bend = cross(normalized(after - spine[i]), normalized(before - spine[i]));
    planes[i].origin = spine[i];
    planes[i].y = normalized(after != before ? after - before : spine[i] - before);
    planes[i].z = length(bend) > kStraight ? normalized(bend) : Vec3{};
    if (planes[i].z != Vec3{}) z = planes[i].z;
  }
  if (z == Vec3{}) {
    const Transform turn = last > 0 ? turned_from_y(planes[0].y) : Transform{};
    for (Transform& plane : planes) plane = translation(plane.origin) * turn;
    return planes;
  }
  for (Transform& plane : planes) {
    if (plane.z != Vec3{}) z = dot(plane.z, z) < 0 ? -plane.z : plane.z;
    plane.x = normalized(cross(plane.y, z));
    plane.z = cross(plane.x, plane.y);
  }
  return planes;
}

/// A field with `size` numbers for each point of the spine, or for all of them.
class AlongSpine {
 public:
  AlongSpine(const View& node, std::string_view field, std::span<const double> fallback, std::size_t points)
      : numbers_(node.reals(field)), size_(fallback.size()) {
    if (numbers_.size() < size_) numbers_ = fallback;
    if (numbers_.size() != size_ && numbers_.size() < size_ * points) {
      node.warn_of_value(field, "has fewer values than the spine; the last one holds for the rest");
    }
  }

  std::span<const double> at(std::size_t point) const {
    return numbers_.subspan(size_ * std::min(point, numbers_.size() / size_ - 1), size_);
  }

 private:
  std::span<const double> numbers_;
  std::size_t size_;
};

/// The cross-section at each point of the spine in turn.
std::vector<Vec3> swept_points(const View& node, std::span<const Vec3> spine, std::span<const double> section) {
  static constexpr double kScale[] = {1, 1}, kOrientation[] = {0, 0, 1, 0};
  const AlongSpine scales(node, "scale", kScale, spine.size());
  const AlongSpine orientations(node, "orientation", kOrientation, spine.size());
  std::vector<Vec3> distinct(spine.begin(), spine.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  const std::vector<Transform> planes = planes_along(distinct);

  std::vector<Vec3> points;
  points.reserve(spine.size() * (section.size() / 2));
  for (std::size_t i = 0, plane = 0; i < spine.size(); ++i) {
    if (i > 0 && spine[i] != spine[i - 1]) ++plane;
    const Transform map = planes[plane] * rotation_of(orientations.at(i));
    const std::span<const double> scale = scales.at(i);
    for (std::size_t k = 0; k + 1 < section.size(); k += 2) {
      points.push_back(map.point({section[k] * scale[0], 0, section[k + 1] * scale[1]}));
    }
  }
  return points;
}

}  // namespace

FacetSet polygons_of_extrusion(const View& node) {
  static constexpr double kSquare[] = {1, 1, 1, -1, -1, -1, -1, 1, 1, 1};
  static constexpr Vec3 kUpright[] = {{0, 0, 0}, {0, 1, 0}};
  const std::span<const double> section = node.has("crossSection") ? node.reals("crossSection") : kSquare;
  const std::span<const Vec3> spine = node.has("spine") ? node.triples("spine") : kUpright;
  const std::size_t columns = section.size() / 2;
  if (columns < 2 || spine.size() < 2) {
    node.warn_of_value(columns < 2 ? "crossSection" : "spine", "has fewer than two points; the shape is left out");
    return {};
  }
  node.budget().spend(columns * spine.size() * cost::kElement, node.source());
  if (!can_be_numbered(node, columns * spine.size())) return {};
  IndexedSet set{.indices = grid_indices(columns, spine.size()), .clockwise = !node.flag("ccw", true)};
  const std::vector<Vec3> points = swept_points(node, spine, section);
  set.points = points;

  // Where the sweep meets itself, its caps would be a wall within it.
  const std::span<const Vec3> first = set.points.first(columns), last = set.points.last(columns);
  const bool is_ring = spine.size() > 2 && std::ranges::equal(first, last);
  const bool is_closed = section[0] == section[2 * columns - 2] && section[1] == section[2 * columns - 1];
  const auto corners = static_cast<std::int32_t>(columns - (is_closed ? 1 : 0));
  if (corners >= 3 && !is_ring && node.flag("beginCap", true)) {
    for (std::int32_t i = corners - 1; i >= -1; --i) set.indices.push_back(i);
  }
  if (corners >= 3 && !is_ring && node.flag("endCap", true)) {
    const auto start = static_cast<std::int32_t>(points.size() - columns);
    for (std::int32_t i = 0; i < corners; ++i) set.indices.push_back(start + i);
  }
  return polygons_of(node, set);
}

FacetSet polygons_of_elevation_grid(const View& node, Paint paint) {
  const std::size_t columns = std::max(node.integer("xDimension", 0), 0);
  std::size_t rows = std::max(node.integer("zDimension", 0), 0);
  const std::span<const double> heights = node.reals("height");
  if (columns < 2) return {};
  if (heights.size() / columns < rows) {
    node.warn_of_value("height", "has too few numbers; the rows without them are left out");
    rows = heights.size() / columns;
  }
  node.budget().draw(heights.data(), heights.size(), columns * rows, cost::kElement, node.source());
  if (!can_be_numbered(node, columns * rows)) return {};
  // From x to z is clockwise, seen from above.
  IndexedSet set{{}, grid_indices(columns, rows), std::move(paint), node.flag("ccw", true)};
  const double x = node.real("xSpacing", 1), z = node.real("zSpacing", 1);
  std::vector<Vec3> points;
  points.reserve(columns * rows);
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      points.push_back({x * static_cast<double>(column), heights[points.size()], z * static_cast<double>(row)});
    }
  }
  set.points = points;
  return polygons_of(node, set);
}

}  // namespace tenon::vrml
