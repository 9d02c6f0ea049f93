#include "iges/read/computable.hpp"

#include <algorithm>

#include "base/overloaded.hpp"

namespace tenon::iges {
namespace {

/// The square of a cross product of such numbers is still finite.
constexpr double kLargest = 1e70;

bool is_modest(double value) { return std::abs(value) < kLargest; }
bool is_modest(const Vec3& p) { return is_modest(p.x) && is_modest(p.y) && is_modest(p.z); }

bool are_modest(const std::vector<Vec4>& points) {
  return std::ranges::all_of(
      points, [](const Vec4& p) { return p.w > 1 / kLargest && p.w < kLargest && is_modest(p.point()); });
}

/// The spans at the ends are continued, so they cannot be empty.
bool has_end_spans(const Knots& knots) {
  const Interval range = knots.range();
  return range.min < knots.values[knots.degree + 1] && knots.values[knots.count() - 1] < range.max;
}

void require(bool holds, const Record& subject) {
  if (!holds) subject.reject("has numbers too large or too small to compute with");
}

}  // namespace

void require_computable(const Vec3& point, const Record& subject) { require(is_modest(point), subject); }

void require_computable(const Transform& map, const Record& subject) {
  require(is_modest(map.x) && is_modest(map.y) && is_modest(map.z) && is_modest(map.origin), subject);
}

void require_computable(const Arc& arc, const Record& subject) {
  const Overloaded is_sound{
      [](const Line& line) { return is_modest(line.origin) && is_modest(line.direction); },
      [](const Ellipse& ellipse) { return is_modest(ellipse.center) && is_modest(ellipse.x) && is_modest(ellipse.y); },
      [](const NurbsCurve& spline) { return has_end_spans(spline.knots) && are_modest(spline.points); }};
  require(arc.range.width() > 0 && is_modest(arc.range.width()) && std::visit(is_sound, arc.curve), subject);
}

void require_computable(const Surface& surface, const Record& subject) {
  if (const auto* spline = std::get_if<NurbsSurface>(&surface)) {
    return require(has_end_spans(spline->u) && has_end_spans(spline->v) && are_modest(spline->points), subject);
  }
  // This point depends on the whole frame and on every size.
  require(is_modest(frame_of(surface)->z) && is_modest(point_at(surface, {1, 1})), subject);
}

}  // namespace tenon::iges
