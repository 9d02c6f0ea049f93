#include "iges/write/pcurves.hpp"

#include <algorithm>

namespace tenon::iges::out {
namespace {

/// Smoothing may move a pcurve by the edge's tolerance and by this fraction of the edge's length.
constexpr double kSmoothingSlack = 1e-6;

bool has_corner_knot(const Curve& curve, double t) {
  const auto* spline = std::get_if<NurbsCurve>(&curve);
  return spline != nullptr && std::ssize(std::ranges::equal_range(spline->knots.values, t)) >= spline->knots.degree;
}

/// Where a knot stands `degree` times, the curve passes through a control point. Leaving out that point and one copy
/// of the knot makes the curve smooth there, and moves it most at the knot: onto the line between the neighbours.
NurbsCurve smoothed(const NurbsCurve& pcurve, const Surface& surface, const Curve& edge_curve, double tolerance) {
  const int degree = pcurve.knots.degree;
  const std::vector<double>& knots = pcurve.knots.values;
  const auto can_drop = [&](int i) {
    if (degree < 2 || i == 0 || i + 1 == pcurve.knots.count()) return false;
    const double t = knots[i + 1];
    if (knots[i + degree] != t || has_corner_knot(edge_curve, t)) return false;
    const double share = Interval{knots[i], knots[i + degree + 1]}.fraction(t);
    const Vec4 joint = pcurve.points[i - 1] * (1 - share) + pcurve.points[i + 1] * share;
    return distance(point_at(surface, as_uv(joint.point())), point_at(surface, as_uv(pcurve.points[i].point()))) <=
           tolerance;
  };

  NurbsCurve result{{degree, {knots.front()}}, {}};
  for (int i = 0; i < pcurve.knots.count(); ++i) {
    if (can_drop(i)) continue;
    result.points.push_back(pcurve.points[i]);
    result.knots.values.push_back(knots[i + 1]);
  }
  result.knots.values.insert(result.knots.values.end(), degree, knots.back());
  return result;
}

}  // namespace

Arc written_pcurve(const Brep& brep, const Face& face, const Coedge& use, Interval range, const Transform& parameters) {
  const Curve& pcurve = brep.curves[use.pcurve];
  if (std::holds_alternative<Line>(pcurve)) return {transformed(pcurve, parameters), range};

  NurbsCurve spline = to_nurbs(pcurve, range);
  if (const Edge& edge = brep.edges[use.edge]; !edge.is_pole() && spline.knots.count() > spline.knots.degree + 1) {
    const Curve& curve = brep.curves[edge.curve];
    spline = smoothed(spline, face.surface, curve, edge.tolerance + kSmoothingSlack * rough_length(curve, range));
  }
  return transformed(whole(std::move(spline)), parameters);
}

}  // namespace tenon::iges::out
