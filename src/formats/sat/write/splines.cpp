#include "sat/write/splines.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "sat/write/topology.hpp"

namespace tenon::sat::out {
namespace {

struct Knot {
  double value;
  int multiplicity;
};

std::vector<Knot> distinct_knots(const Knots& knots) {
  std::vector<Knot> distinct;
  for (const double value : std::span(knots.values).subspan(1, knots.values.size() - 2)) {
    if (distinct.empty() || distinct.back().value != value) distinct.push_back({value, 0});
    ++distinct.back().multiplicity;
  }
  return distinct;
}

void write_knots(Block& out, const std::vector<Knot>& knots) {
  constexpr std::size_t kInALine = 5;
  for (std::size_t i = 1; i <= knots.size(); ++i) {
    out.add(knots[i - 1].value, knots[i - 1].multiplicity);
    if (i % kInALine == 0 || i == knots.size()) out.line();
  }
}

void write_points(Block& out, const std::vector<Vec4>& points, int dimensions, bool rational) {
  for (const Vec4& control : points) {
    for (int axis = 0; axis < dimensions; ++axis) out.add(control.point()[axis]);
    if (rational) out.add(control.w);
    out.line();
  }
}

bool coincide(const Vec4& a, const Vec4& b) { return distance(a.point(), b.point()) <= kResolution; }

/// Whether the derivative is the same on both sides of a knot, as it is in most splines that are stored span by span.
bool is_smooth(const std::function<Vec3(double)>& derivative, double knot) {
  const Vec3 before = derivative(std::nextafter(knot, -kInfinity)), after = derivative(knot);
  return distance(before, after) <= 1e-6 * length(after);
}

/// Three counted lists: the knots at which the first, the second and the third derivative jump.
void write_discontinuities(Block& out, const Knots& knots, const std::function<bool(double)>& is_smooth_at) {
  std::array<std::vector<double>, 3> jumps;
  const std::vector<Knot> distinct = distinct_knots(knots);
  for (const auto& [value, multiplicity] : std::span(distinct).subspan(1, distinct.size() - 2)) {
    int order = std::max(1, knots.degree - multiplicity + 1);
    if (order == 1 && is_smooth_at(value)) order = 2;
    if (order <= 3) jumps[order - 1].push_back(value);
  }
  for (const std::vector<double>& values : jumps) {
    out.add(static_cast<double>(values.size()));
    for (const double value : values) out.add(value);
    out.line();
  }
}

/// The range before the spline was extended. Files of version 7 give an empty one if it never was.
void write_original_range(Block& out, Interval range) {
  if (out.version() == Version::v7) range = {1, 0};
  out.add("F", range.min, "F", range.max);
}

/// The control points along the side on which parameter `axis` is lowest or highest.
std::vector<Vec4> side_of(const NurbsSurface& surface, int axis, bool high) {
  const int row = high ? surface.knots(axis).count() - 1 : 0;
  std::vector<Vec4> side(surface.knots(1 - axis).count());
  for (int i = 0; i < std::ssize(side); ++i) side[i] = axis == 0 ? surface.at(row, i) : surface.at(i, row);
  return side;
}

std::string_view singularity_of(const NurbsSurface& surface, int axis) {
  const auto is_point = [&](bool high) {
    const std::vector<Vec4> side = side_of(surface, axis, high);
    return std::ranges::all_of(side, [&](const Vec4& control) { return coincide(control, side.front()); });
  };
  if (is_point(false)) return is_point(true) ? "both" : "low";
  return is_point(true) ? "high" : "none";
}

std::string_view closure_of(const NurbsSurface& surface, int axis) {
  return std::ranges::equal(side_of(surface, axis, false), side_of(surface, axis, true), coincide) ? "closed" : "open";
}

}  // namespace

void write_bare_spline(Block& out, const NurbsCurve& curve, int dimensions) {
  const bool rational = is_rational(curve.points);
  const bool closed = curve.points.size() > 2 && coincide(curve.points.front(), curve.points.back());
  const std::vector<Knot> knots = distinct_knots(curve.knots);
  out.line(rational ? "nurbs" : "nubs", curve.knots.degree, closed ? "closed" : "open",
           static_cast<double>(knots.size()));
  write_knots(out, knots);
  write_points(out, curve.points, dimensions, rational);
}

void write_exact_curve(Block& out, const NurbsCurve& curve) {
  out.open_subtype("exactcur");
  if (out.version() == Version::v7) out.add("full");
  write_bare_spline(out, curve, 3);
  // No error of fit, no surfaces that it lies on, no curves on those, and no limit to its range.
  for (const std::string_view field : {"0", "null_surface", "null_surface", "nullbs", "nullbs", "I I"}) out.line(field);
  write_discontinuities(out, curve.knots, [&](double knot) {
    return is_smooth([&](double t) { return curve.evaluate(t).derivative; }, knot);
  });
  write_original_range(out, curve.range());
  out.add("}");
}

Subtype write_exact_surface(Block& out, const NurbsSurface& surface) {
  const Subtype subtype = out.open_subtype("exactsur");
  if (out.version() == Version::v7) out.add("full");
  const bool rational = is_rational(surface.points);
  const std::vector<Knot> u = distinct_knots(surface.u), v = distinct_knots(surface.v);
  out.add(rational ? "nurbs" : "nubs", surface.u.degree, surface.v.degree);
  if (rational) out.add("both");
  out.line(closure_of(surface, 0), closure_of(surface, 1), singularity_of(surface, 0), singularity_of(surface, 1),
           static_cast<double>(u.size()), static_cast<double>(v.size()));
  write_knots(out, u);
  write_knots(out, v);
  write_points(out, surface.points, 3, rational);
  out.line("0");  // no error of fit
  for (int axis = 0; axis < 2; ++axis) {
    write_discontinuities(out, surface.knots(axis), [&](double knot) {
      return std::ranges::all_of(std::array{0.13, 0.54, 0.91}, [&](double fraction) {
        const double across = surface.domain()[1 - axis].at(fraction);
        return is_smooth(
            [&](double t) {
              return axis == 0 ? surface.evaluate({t, across}).du : surface.evaluate({across, t}).dv;
            },
            knot);
      });
    });
  }
  write_original_range(out, surface.u.range());
  write_original_range(out, surface.v.range());
  out.add("}");
  return subtype;
}

}  // namespace tenon::sat::out
