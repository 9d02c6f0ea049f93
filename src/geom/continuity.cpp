#include "geom/continuity.hpp"

#include <algorithm>

namespace tenon {
namespace {

/// As a part of the first derivative.
constexpr double kLeastJump = 1e-4;

struct Derivatives {
  Vec3 first, second;
};

/// At control point `joint`, which is on the curve, within the span that ends `width` away; that may be negative.
Derivatives one_sided(const NurbsCurve& curve, int joint, double width) {
  const int degree = curve.knots.degree, step = width > 0 ? 1 : -1;
  const Vec4 &at = curve.points[joint], &next = curve.points[joint + step];
  const Vec3 leg = next.point() - at.point();
  const Vec3 bend = degree > 1 ? curve.points[joint + 2 * step].point() - next.point() - leg : Vec3{};
  return {leg * (degree * next.w / at.w / width), bend * (degree * (degree - 1) / (width * width))};
}

/// Solves the tridiagonal system for equal second derivatives at each inner point, by Thomas's algorithm.
std::vector<Vec3> spline_tangents(const std::vector<Vec3>& slopes, const std::vector<double>& widths) {
  const std::size_t last = widths.size();
  std::vector<double> upper(last + 1, 1);
  std::vector<Vec3> tangents(last + 1, slopes[0] * 2);
  for (std::size_t i = 1; i < last; ++i) {
    const double before = widths[i - 1], after = widths[i];
    const double pivot = 2 * (before + after) - after * upper[i - 1];
    upper[i] = before / pivot;
    tangents[i] = ((slopes[i - 1] * after + slopes[i] * before) * 3 - tangents[i - 1] * after) / pivot;
  }
  tangents[last] = (slopes[last - 1] * 2 - tangents[last - 1]) / (1 - upper[last - 1]);
  for (std::size_t i = last; i-- > 0;) tangents[i] -= tangents[i + 1] * upper[i];
  return tangents;
}

}  // namespace

std::vector<double> discontinuities(const NurbsCurve& curve, int order) {
  const auto& [degree, knots] = curve.knots;
  std::vector<double> found;
  for (int i = degree; i + degree < curve.knots.count(); ++i) {
    const double t = knots[i + 1];
    if (t != knots[i + degree]) continue;
    const double back = t - knots[i], ahead = knots[i + degree + 1] - t;
    const Derivatives before = one_sided(curve, i, -back), after = one_sided(curve, i, ahead);
    double jump = distance(before.first, after.first);
    if (order > 1) jump = std::max(jump, distance(before.second, after.second) * std::min(back, ahead));
    if (jump > kLeastJump * std::max(length(before.first), length(after.first))) found.push_back(t);
  }
  return found;
}

std::vector<NurbsCurve> cut_at_knots(const NurbsCurve& curve, std::span<const double> cuts) {
  const auto& [degree, knots] = curve.knots;
  std::vector<NurbsCurve> pieces;
  int first = 0;
  for (std::size_t k = 0; k <= cuts.size(); ++k) {
    const int last = k < cuts.size() ? curve.knots.span(cuts[k]) - degree : curve.knots.count() - 1;
    NurbsCurve& piece = pieces.emplace_back(NurbsCurve{{degree, {knots[first + 1]}}});
    piece.knots.values.insert(piece.knots.values.end(), &knots[first + 1], &knots[last + degree + 1]);
    piece.knots.values.push_back(knots[last + degree]);
    piece.points.assign(curve.points.begin() + first, curve.points.begin() + last + 1);
    first = last;
  }
  return pieces;
}

NurbsCurve interpolating_cubic(std::span<const Vec3> points) {
  NurbsCurve curve{{3, {0, 0, 0, 0}}, {weighted(points.front())}};
  std::vector<double> widths;
  std::vector<Vec3> slopes;
  for (std::size_t i = 1; i < points.size(); ++i) {
    widths.push_back(distance(points[i - 1], points[i]));
    slopes.push_back((points[i] - points[i - 1]) / widths.back());
    curve.knots.values.push_back(curve.knots.values.back() + widths.back());
  }
  const double end = curve.knots.values.back();
  curve.knots.values.insert(curve.knots.values.end(), 3, end);

  // The inner Bézier points of a span lie on the leg between two control points, which its neighbours' widths extend.
  const std::vector<Vec3> tangents = spline_tangents(slopes, widths);
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const Vec3 from = points[i] + tangents[i] * (widths[i] / 3), to = points[i + 1] - tangents[i + 1] * (widths[i] / 3);
    curve.points.push_back(weighted(from - (to - from) * (i > 0 ? widths[i - 1] / widths[i] : 0)));
    if (i + 1 == widths.size()) curve.points.push_back(weighted(to));
  }
  curve.points.push_back(weighted(points.back()));
  return curve;
}

}  // namespace tenon
