#include "facets/true_edges.hpp"

#include <optional>
#include <utility>

#include "geom/circle.hpp"
#include "geom/fit.hpp"

namespace tenon::facets {
namespace {

using Points = std::span<const Vec3>;

/// The cosine of the turn at a point that is a corner, and not just the end of a chord.
constexpr double kCorner = 0.57;
/// The sine of the least angle at which two forms meet in a well-defined line.
constexpr double kCrossing = 0.15;

Ellipse circle_about(const Vec3& center, const Vec3& axis, const Vec3& point) {
  const Frame frame = Frame::along(center + axis * dot(point - center, axis), axis);
  const double radius = distance(frame.origin, point);
  return {frame.origin, frame.x * radius, frame.y * radius};
}

Ellipse slanted_section(const Form& cylinder, const Form& plane) {
  const Frame frame = Frame::along({}, cylinder.axis, plane.axis);
  const auto along_axis = [&](const Vec3& v) {
    return v - cylinder.axis * (dot(v, plane.axis) / dot(cylinder.axis, plane.axis));
  };
  return {plane.origin + along_axis(cylinder.origin - plane.origin), along_axis(frame.x * cylinder.radius),
          frame.y * cylinder.radius};
}

class Shaper {
 public:
  explicit Shaper(const Border& border) : border_(border), forms_(border.forms) {}

  std::vector<Arc> shape() const {
    const Points all = border_.points;
    if (std::optional<Arc> arc = simple_arc(all, border_.may_start_anywhere)) return {std::move(*arc)};
    std::vector<Arc> arcs;
    for (std::size_t first = 0, last = 1; last < all.size(); ++last) {
      const auto way = [&](std::size_t to) { return normalized(all[to] - all[to - 1]); };
      if (last + 1 < all.size() && dot(way(last), way(last + 1)) > kCorner) continue;
      add_stretch(all.subspan(first, last - first + 1), arcs);
      first = last;
    }
    return arcs;
  }

 private:
  bool is_on_forms(const Vec3& point) const { return distance_to(forms_, point) <= 2 * border_.fit; }

  void add_stretch(Points points, std::vector<Arc>& arcs) const {
    std::optional<Arc> arc = simple_arc(points, false);
    if (!arc) arc = spline(points);
    if (arc) return arcs.push_back(std::move(*arc));
    for (std::size_t i = 1; i < points.size(); ++i) arcs.push_back(segment(points[i - 1], points[i]));
  }

  std::optional<Arc> simple_arc(Points points, bool may_start_anywhere) const {
    const Vec3 &start = points.front(), &end = points.back();
    const auto is_on_line = [&](const Vec3& point) { return distance_to_segment(point, start, end) <= border_.fit; };
    const bool straight = start != end && std::ranges::all_of(points, is_on_line);
    if (straight && distance_to(forms_, (start + end) / 2) <= border_.fit / 4) return segment(start, end);
    for (const Ellipse& ellipse : likely_ellipses(points)) {
      if (std::optional<Arc> arc = arc_of(ellipse, points, may_start_anywhere)) return arc;
    }
    if (straight && is_on_forms((start + end) / 2)) return segment(start, end);
    return std::nullopt;
  }

  /// Those that the forms themselves give come first, since they are exact.
  std::vector<Ellipse> likely_ellipses(Points points) const {
    const Vec3 point = onto(forms_, points[points.size() / 2]);
    std::vector<Ellipse> ellipses;
    for (const Form& form : forms_) {
      if (form.kind != Form::plane && form.kind != Form::sphere)
        ellipses.push_back(circle_about(form.origin, form.axis, point));
    }
    for (std::size_t i = 0; i < 2 && forms_.size() == 2; ++i) {
      const Form &own = forms_[i], &other = forms_[1 - i];
      if (other.kind != Form::plane) continue;
      if (own.kind == Form::sphere) ellipses.push_back(circle_about(own.origin, other.axis, point));
      if (own.kind == Form::cylinder) ellipses.push_back(slanted_section(own, other));
    }
    const std::size_t last = points.size() - 1;
    const auto circle = points.front() == points.back()
                            ? circle_through(points[0], points[last / 3], points[2 * last / 3])
                            : circle_through(points[0], points[last / 2], points[last]);
    if (circle) ellipses.push_back(circle_about(circle->frame.origin, circle->frame.z, points[0]));
    return ellipses;
  }

  /// The ellipse's radii must be perpendicular.
  std::optional<Arc> arc_of(Ellipse ellipse, Points points, bool may_start_anywhere) const {
    const auto angle_of = [&](const Vec3& point) {
      const Vec3 arm = point - ellipse.center;
      return std::atan2(dot(arm, ellipse.y) / squared_length(ellipse.y),
                        dot(arm, ellipse.x) / squared_length(ellipse.x));
    };
    if (nearest_turn(angle_of(points[1]) - angle_of(points[0]), 0, kTurn) < 0) ellipse.y = -ellipse.y;
    const double start = nearest_turn(angle_of(points[0]), kPi - 1e-3, kTurn);
    double angle = start;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double before = std::exchange(angle, nearest_turn(angle_of(points[i]), angle, kTurn));
      if (!(distance(ellipse.point(angle), points[i]) <= 2 * border_.fit)) return std::nullopt;
      if (i == 0) continue;
      const Vec3 middle = ellipse.point((before + angle) / 2);
      if (!(angle > before) || !is_on_forms(middle)) return std::nullopt;
      if (distance(middle, (points[i - 1] + points[i]) / 2) > border_.bulge) return std::nullopt;
    }
    if (points.front() != points.back()) return Arc{ellipse, {start, angle}};
    return Arc{ellipse, may_start_anywhere ? Interval{0, kTurn} : Interval{start, start + kTurn}};
  }

  /// Whether the forms touch rather than cross at any of the points.
  bool is_tangent(Points points) const {
    return forms_.size() == 2 && std::ranges::any_of(points, [&](const Vec3& point) {
             return length(cross(forms_[0].foot_of(point).normal, forms_[1].foot_of(point).normal)) < kCrossing;
           });
  }

  /// Forms that touch may meet far away or nowhere, so there it goes half way between them.
  Vec3 moved(const Vec3& point, bool tangent) const {
    return tangent ? (onto(forms_.first(1), point) + onto(forms_.last(1), point)) / 2 : onto(forms_, point);
  }

  /// The chords, moved onto the forms. Its ends stay where they are, for the other edges there.
  std::optional<Arc> spline(Points points) const {
    const bool tangent = is_tangent(points);
    if (tangent && std::ranges::count(forms_, Form::plane, &Form::kind) > 0) return std::nullopt;
    std::vector<double> breaks{0};
    for (std::size_t i = 1; i < points.size(); ++i) {
      const Vec3 middle = (points[i - 1] + points[i]) / 2;
      breaks.push_back(breaks.back() + distance(points[i - 1], points[i]));
      if (breaks[i] <= breaks[i - 1] || !(distance(moved(middle, tangent), middle) <= border_.bulge))
        return std::nullopt;
      if (!tangent && !is_on_forms(moved(middle, tangent))) return std::nullopt;
    }
    const auto pull_back = [&](std::size_t i) {
      return i == 0 || i + 1 == points.size() ? points[i] - moved(points[i], tangent) : Vec3{};
    };
    const auto point_at = [&](double t) {
      const auto i = std::upper_bound(breaks.begin() + 1, breaks.end() - 1, t) - breaks.begin();
      const double share = Interval{breaks[i - 1], breaks[i]}.fraction(t);
      return moved(points[i - 1] + (points[i] - points[i - 1]) * share, tangent) + pull_back(i - 1) * (1 - share) +
             pull_back(i) * share;
    };
    FittedCurve fitted = fit_curve(point_at, breaks, border_.fit / 20);
    if (!(fitted.error <= border_.fit)) return std::nullopt;
    return Arc{std::move(fitted.curve), {0, breaks.back()}};
  }

  const Border& border_;
  std::span<const Form> forms_;
};

}  // namespace

std::vector<Arc> true_edges(const Border& border) { return Shaper(border).shape(); }

}  // namespace tenon::facets
