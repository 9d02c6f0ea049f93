// Changing a spline's knots, degree and extent without changing its shape.
#include <algorithm>
#include <array>
#include <utility>

#include "geom/nurbs.hpp"

namespace tenon {
namespace {

/// Knots this close to the end of a range, as a part of its width, are rounding errors and would only make a sliver.
constexpr double kSameKnot = 1e-11;

/// Control points over `from`, in rows of from.count(), rewritten over `to`, which holds every knot of `from` that is
/// inside its range. Each new point is a blossom of the old ones: the Oslo algorithm (Cohen, Lyche and Riesenfeld
/// 1980).
std::vector<Vec4> refined(const Knots& from, const std::vector<Vec4>& points, const Knots& to) {
  if (from.values == to.values) return points;
  const int degree = from.degree;
  const std::size_t rows = points.size() / from.count();
  const double just_inside = to.range().at(kSameKnot);
  std::vector<Vec4> result(rows * to.count());
  std::array<double, kMaxDegree + 1> share{};
  for (int target = 0; target < to.count(); ++target) {
    const int span = from.span(std::max(to.values[target], just_inside));
    share[0] = 1;
    for (int level = 1; level <= degree; ++level) {
      const double t = to.values[target + level];
      double carried = 0;
      for (int i = 0; i < level; ++i) {
        const double low = from.values[span + i + 1 - level], high = from.values[span + i + 1];
        const double upper = share[i] * ((t - low) / (high - low));
        share[i] = carried + (share[i] - upper);
        carried = upper;
      }
      share[level] = carried;
    }
    for (std::size_t row = 0; row < rows; ++row) {
      const Vec4* old = &points[row * from.count() + span - degree];
      for (int i = 0; i <= degree; ++i) result[row * to.count() + target] += old[i] * share[i];
    }
  }
  return result;
}

Knots restricted(const Knots& knots, Interval range) {
  range = {knots.range().clamp(range.min), knots.range().clamp(range.max)};
  const Interval inner = range.padded(-kSameKnot * range.width());
  Knots result{knots.degree, std::vector<double>(knots.degree + 1, range.min)};
  for (const double knot : knots.values) {
    const bool saturated = result.values[result.values.size() - knots.degree] == knot;
    if (knot > inner.min && knot < inner.max && !saturated) result.values.push_back(knot);
  }
  result.values.insert(result.values.end(), knots.degree + 1, range.max);
  return result;
}

NurbsSurface refined(NurbsSurface surface, const Knots& u, const Knots& v) {
  surface.points = refined(surface.u, surface.points, u);
  surface.u = u;
  if (surface.v.values == v.values) return surface;
  surface = transposed(surface);
  surface.points = refined(surface.u, surface.points, v);
  surface.u = v;
  return transposed(surface);
}

/// Continues `curve` with `next`, of the same degree, whose weights are scaled so that the two agree at the joint.
void extend(NurbsCurve& curve, const NurbsCurve& next) {
  const double shift = curve.range().max - next.range().min;
  const double weight = curve.points.back().w / next.points.front().w;
  curve.knots.values.pop_back();
  for (std::size_t i = next.knots.degree + 1; i < next.knots.values.size(); ++i) {
    curve.knots.values.push_back(next.knots.values[i] + shift);
  }
  for (std::size_t i = 1; i < next.points.size(); ++i) curve.points.push_back(next.points[i] * weight);
}

}  // namespace

NurbsCurve restricted(const NurbsCurve& curve, Interval range) {
  Knots knots = restricted(curve.knots, range);
  std::vector<Vec4> points = refined(curve.knots, curve.points, knots);
  return {std::move(knots), std::move(points)};
}

NurbsSurface restricted(const NurbsSurface& surface, const UvBox& box) {
  return refined(surface, restricted(surface.u, box.u), restricted(surface.v, box.v));
}

NurbsCurve bezier_form(const NurbsCurve& curve, std::span<const double> extra) {
  const Interval range = curve.range();
  std::vector<double> breaks = curve.knots.breaks(range);
  for (const double knot : extra) {
    if (knot > range.min && knot < range.max) breaks.push_back(knot);
  }
  std::ranges::sort(breaks);
  breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
  Knots knots = Knots::bezier_spans(curve.knots.degree, breaks);
  std::vector<Vec4> points = refined(curve.knots, curve.points, knots);
  return {std::move(knots), std::move(points)};
}

NurbsSurface bezier_form(const NurbsSurface& surface) {
  const auto saturated = [](const Knots& knots) {
    return Knots::bezier_spans(knots.degree, knots.breaks(knots.range()));
  };
  return refined(surface, saturated(surface.u), saturated(surface.v));
}

NurbsCurve elevated(const NurbsCurve& curve, int degree) {
  NurbsCurve result = bezier_form(curve);
  const std::vector<double> breaks = result.knots.breaks(result.range());
  for (int from = result.knots.degree; from < degree; ++from) {
    std::vector<Vec4> points{result.points.front()};
    for (std::size_t first = 0; first + 1 < result.points.size(); first += from) {
      for (int i = 1; i <= from; ++i) {
        const double earlier = static_cast<double>(i) / (from + 1);
        points.push_back(result.points[first + i - 1] * earlier + result.points[first + i] * (1 - earlier));
      }
      points.push_back(result.points[first + from]);
    }
    result = {Knots::bezier_spans(from + 1, breaks), std::move(points)};
  }
  return result;
}

NurbsCurve rescaled(NurbsCurve curve, Interval range) {
  const Interval old = curve.range();
  if (old == range) return curve;
  double previous = range.min;  // rounding must not put the knots out of order
  for (double& knot : curve.knots.values)
    previous = knot = range.clamp(std::max(previous, range.at(old.fraction(knot))));
  return curve;
}

NurbsCurve joined(std::span<const NurbsCurve> pieces) {
  int degree = 1;
  for (const NurbsCurve& piece : pieces) degree = std::max(degree, piece.knots.degree);
  const auto matched = [&](const NurbsCurve& piece) {
    return piece.knots.degree == degree ? piece : elevated(piece, degree);
  };
  NurbsCurve curve = matched(pieces.front());
  for (const NurbsCurve& piece : pieces.subspan(1)) extend(curve, matched(piece));
  return curve;
}

NurbsSurface transposed(const NurbsSurface& surface) {
  NurbsSurface result{surface.v, surface.u, {}};
  result.points.reserve(surface.points.size());
  for (int i = 0; i < surface.u.count(); ++i) {
    for (int j = 0; j < surface.v.count(); ++j) result.points.push_back(surface.at(i, j));
  }
  return result;
}

NurbsSurface unrolled(const NurbsSurface& surface, int axis, Interval range) {
  if (axis == 1) return transposed(unrolled(transposed(surface), 0, range));
  const Interval own = surface.u.range();
  const double first_turn = std::floor(own.fraction(range.min));
  const int turns = static_cast<int>(std::ceil(own.fraction(range.max)) - first_turn);
  NurbsSurface result{{}, surface.v, {}};
  for (int j = 0; j < surface.v.count(); ++j) {
    const NurbsCurve turn{surface.u, {&surface.at(0, j), &surface.at(0, j) + surface.u.count()}};
    NurbsCurve row = turn;
    for (int i = 1; i < turns; ++i) extend(row, turn);
    result.points.insert(result.points.end(), row.points.begin(), row.points.end());
    result.u = std::move(row.knots);
  }
  for (double& knot : result.u.values) knot += first_turn * own.width();
  return restricted(result, {range, surface.v.range()});
}

}  // namespace tenon
