#include "opennurbs/read/curves.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace tenon::opennurbs {
namespace {

/// Whatever the limits allow, since polycurves are read by recursion.
constexpr int kDeepestNesting = 500;
/// A part of a range that is only a rounding error.
constexpr double kSliver = 1e-10;

Path read_nested(Object object, double scale, int depth);

Interval parameters_of(const Path& path) { return {path.front().parameters.min, path.back().parameters.max}; }

Path without_slivers(Path path, const Decoder& in) {
  const double least = kSliver * parameters_of(path).width();
  std::erase_if(path, [&](const Stretch& stretch) { return stretch.parameters.width() <= least; });
  in.require(!path.empty(), "a curve has no parameters");
  return path;
}

Path read_line(Decoder& in, double scale) {
  const Vec3 from = in.point() * scale, to = in.point() * scale;
  return {{segment(from, to), in.interval()}};
}

Path read_arc(Decoder& in, double scale) {
  Frame frame = in.plane();
  frame.origin = frame.origin * scale;
  const double radius = in.real() * scale;
  in.raw(72);  // three points of the circle
  const Interval angles = in.interval();
  in.require(radius > 0 && angles.width() > 0 && angles.width() < 2 * kTurn, "an arc has no sound radius or angle");
  return {{circular_arc(frame, radius, angles), in.interval()}};
}

std::vector<double> read_breaks(Decoder& in, std::size_t count) {
  std::vector<double> breaks = in.reals();
  in.require(breaks.size() == count && count >= 2, "a curve's parameters do not match its segments");
  in.require(std::ranges::is_sorted(breaks), "a curve's parameters run backwards");
  return breaks;
}

Path read_polyline(Decoder& in, double scale) {
  std::vector<Vec3> corners(in.count(24));
  for (Vec3& corner : corners) corner = in.point() * scale;
  const std::vector<double> breaks = read_breaks(in, corners.size());
  Path path;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    path.push_back({segment(corners[i - 1], corners[i]), {breaks[i - 1], breaks[i]}});
  }
  return path;
}

Path read_polycurve(Decoder& in, double scale, int depth) {
  in.budget().require(&ReadLimits::nesting, depth + 1);
  in.require(depth < kDeepestNesting, "polycurves are nested too deeply");
  const int count = in.count(8);
  in.raw(8);
  in.skip_box();
  const std::vector<double> breaks = read_breaks(in, count + std::size_t{1});
  Path path;
  for (int i = 0; i < count; ++i) {
    Path inner = read_nested(in.object(), scale, depth + 1);
    const Interval own = parameters_of(inner), given{breaks[i], breaks[i + 1]};
    for (Stretch& stretch : inner) {
      const Interval fractions{own.fraction(stretch.parameters.min), own.fraction(stretch.parameters.max)};
      path.push_back({std::move(stretch.arc), {given.at(fractions.min), given.at(fractions.max)}, i});
    }
  }
  return path;
}

Path read_spline(Decoder& in, double scale) {
  const SplineHead head = read_spline_head(in);
  const int order = in.integer(), count = in.integer();
  in.raw(8);
  in.skip_box();
  const NurbsCurve curve{read_knots(in, order, count), read_controls(in, head, count, scale)};
  NurbsCurve clamped = restricted(curve, curve.range());
  require_sound(in, clamped.points);
  return {{whole(std::move(clamped)), curve.range()}};
}

Path read_nested(Object object, double scale, int depth) {
  Decoder& in = object.data;
  if (!is_curve(object.type)) in.refuse(fmt::format("a curve is of a kind that tenon lacks: {}", name_of(object.type)));
  in.version(1);
  Path path = object.type == Class::line        ? read_line(in, scale)
              : object.type == Class::arc       ? read_arc(in, scale)
              : object.type == Class::polyline  ? read_polyline(in, scale)
              : object.type == Class::polycurve ? read_polycurve(in, scale, depth)
                                                : read_spline(in, scale);
  in.finish();
  return without_slivers(std::move(path), in);
}

}  // namespace

Path read_curve(Object object, double scale) { return read_nested(object, scale, 0); }

Path read_bare_polycurve(Decoder& in, double scale) {
  in.version(1);
  return without_slivers(read_polycurve(in, scale, 0), in);
}

Path cut(const Path& path, Interval parameters) {
  const auto ends = [](const Stretch& stretch) { return stretch.parameters.max; };
  const auto first = std::ranges::upper_bound(path.begin(), path.end() - 1, parameters.min, {}, ends);
  Path part;
  for (auto stretch = first; stretch != path.end() && stretch->parameters.min < parameters.max; ++stretch) {
    const Interval own = stretch->parameters, kept{own.clamp(parameters.min), own.clamp(parameters.max)};
    const Interval whole = stretch->arc.range,
                   range{whole.at(own.fraction(kept.min)), whole.at(own.fraction(kept.max))};
    if (kept.width() > kSliver * parameters.width() && range.width() > 0) {
      part.push_back({{stretch->arc.curve, range}, kept});
    }
  }
  if (!part.empty()) return part;
  const Vec3 place = first->arc.at(first->parameters.fraction(first->parameters.clamp(parameters.min)));
  return {{segment(place, place), {0, 1}}};
}

NurbsCurve as_spline(const Path& path, const Decoder& in) {
  std::vector<NurbsCurve> pieces;
  int degree = 1;
  for (const Stretch& stretch : path) {
    pieces.push_back(rescaled(to_nurbs(stretch.arc.curve, stretch.arc.range), stretch.parameters));
    degree = std::max(degree, pieces.back().knots.degree);
  }
  for (const NurbsCurve& piece : pieces) {  // raising a degree multiplies the control points
    if (degree > 3 && piece.knots.degree < degree)
      in.budget().repeat_bytes(piece.points.size() * degree * sizeof(Vec4));
  }
  NurbsCurve curve = joined(pieces);
  require_sound(in, curve.points);
  return curve;
}

Arc as_arc(const Path& path, const Decoder& in) {
  return path.size() == 1 ? path.front().arc : whole(as_spline(path, in));
}

void require_sound(const Decoder& in, std::span<const Vec4> controls) {
  const auto is_sound = [](const Vec4& p) {
    return std::isnormal(p.w) && length(p.point()) < kLargestReal * kLargestReal;
  };
  in.require(std::ranges::all_of(controls, is_sound), "a spline's weights or knots put it out of range");
}

SplineHead read_spline_head(Decoder& in) {
  const SplineHead head{in.integer(), in.integer() != 0};
  in.require(head.dimension == 2 || head.dimension == 3, "a spline has neither two nor three dimensions");
  return head;
}

Knots read_knots(Decoder& in, int order, int count) {
  in.require(order >= 2 && count >= order, "a spline's degree is out of range");
  Knots knots{order - 1, in.reals()};
  std::vector<double>& values = knots.values;
  in.require(values.size() + 2 == static_cast<std::size_t>(count) + order, "a spline has the wrong number of knots");
  in.budget().require(&ReadLimits::degree, knots.degree);
  in.require(knots.degree <= kMaxDegree, "a spline's degree is above 31");
  const double first = values.front(), last = values.back();
  values.insert(values.begin(), first);
  values.push_back(last);
  in.require(std::ranges::is_sorted(values) && knots.range().width() > 0, "a spline's knots do not ascend");
  return knots;
}

std::vector<Vec4> read_controls(Decoder& in, const SplineHead& head, std::size_t count, double scale) {
  std::vector<Vec4> controls(in.count(std::size_t{8} * head.dimension));
  in.require(controls.size() == count, "a spline has the wrong number of control points");
  for (Vec4& control : controls) {
    Vec3 p;
    for (int axis = 0; axis < head.dimension; ++axis) p[axis] = in.real() * scale;
    control = {p.x, p.y, p.z, head.rational ? in.real() : 1};
    in.require(control.w > 0, "a spline has a weight that is not positive");
  }
  return controls;
}

}  // namespace tenon::opennurbs
