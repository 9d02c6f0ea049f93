#include "sat/read/splines.hpp"

#include <fmt/core.h>

#include "base/limits.hpp"

namespace tenon::sat::in {
namespace {

int read_degree(Fields& in, const Measures& measures) {
  const std::int64_t degree = in.integer();
  if (degree > 0) require_within(measures.limits, &ReadLimits::degree, degree, measures.file_name);
  if (degree < 1 || degree > kMaxDegree) {
    in.reject(fmt::format("has a spline of degree {}, outside 1 to {}", degree, kMaxDegree));
  }
  return static_cast<int>(degree);
}

bool read_closure(Fields& in) {
  const std::string_view form = in.word();
  return form == "closed" || form == "periodic";
}

Knots read_knots(Fields& in, int degree, std::size_t distinct) {
  Knots knots{degree, {}};
  std::vector<double>& values = knots.values;
  for (std::size_t i = 0; i < distinct; ++i) {
    const double value = in.number();
    const std::int64_t multiplicity = in.integer();
    if (multiplicity < 1 || multiplicity > degree + 1) in.reject(fmt::format("has a knot {} times", multiplicity));
    if (!values.empty() && value < values.back()) in.reject("has knots that are out of order");
    if (std::abs(value) > kLargest) in.reject("has a knot that is too large to compute with");
    values.insert(values.end(), multiplicity, value);
    if (values.size() > in.size()) in.reject("has more knots than control points");
  }
  if (std::ssize(values) < 2 * degree) in.reject("has too few knots for its degree");
  values.insert(values.begin(), values.front());
  values.push_back(values.back());
  if (!(knots.range().width() > kSmallest)) in.reject("has knots that span nothing");
  return knots;
}

std::vector<Vec4> read_points(Fields& in, std::size_t count, int dimensions, bool rational, const Measures& measures) {
  std::vector<Vec4> points;
  while (points.size() < count) {
    const Vec3 point = dimensions == 3 ? measures.position(in) : Vec3{Measures{}.length(in), Measures{}.length(in), 0};
    const double weight = rational ? in.number() : 1;
    if (weight < kSmallest || weight > kLargest) in.reject(fmt::format("has a weight of {}", weight));
    points.push_back(weighted(point, weight));
  }
  return points;
}

}  // namespace

double Measures::length(Fields& in) const {
  const double value = in.number() * unit;
  if (!(std::abs(value) <= kLargest)) in.reject("has a length that is too large to compute with");
  return value;
}

bool at_spline(const Fields& in) {
  const std::string_view next = in.peek();
  return next == "nubs" || next == "nurbs";
}

StoredCurve read_spline_curve(Fields& in, int dimensions, const Measures& measures) {
  const bool rational = in.flag("nubs", "nurbs");
  const int degree = read_degree(in, measures);
  const bool closed = read_closure(in);
  NurbsCurve spline{read_knots(in, degree, in.count()), {}};
  spline.points = read_points(in, spline.knots.count(), dimensions, rational, measures);
  return {restricted(spline, spline.range()), closed};
}

StoredSurface read_spline_surface(Fields& in, const Measures& measures) {
  const bool rational = in.flag("nubs", "nurbs");
  const std::array degrees{read_degree(in, measures), read_degree(in, measures)};
  if (rational) in.word();  // in which directions
  const std::array closed{read_closure(in), read_closure(in)};
  in.word();  // which sides are points, for u and for v
  in.word();
  const std::array counts{in.count(), in.count()};
  NurbsSurface spline{read_knots(in, degrees[0], counts[0]), read_knots(in, degrees[1], counts[1]), {}};
  spline.points = read_points(in, static_cast<std::size_t>(spline.u.count()) * spline.v.count(), 3, rational, measures);
  return {restricted(spline, spline.domain()), closed};
}

}  // namespace tenon::sat::in
