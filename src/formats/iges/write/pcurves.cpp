#include "iges/write/pcurves.hpp"

#include <algorithm>

namespace tenon::iges::out {
namespace {

/// Smoothing may move a pcurve by the edge's tolerance and by this fraction of the edge's length.
constexpr double kSmoothingSlack = 1e-6;

/// Knots that are nearer than this fraction of the range are one.
constexpr double kSameKnot = 1e-9;

/// Moves each corner onto a knot that is all but the same, so that inserting it makes no empty span.
void snap(std::vector<double>& corners, const Knots& knots) {
  const double slack = kSameKnot * knots.range().width();
  for (double& corner : corners) {
    const double knot = *std::ranges::lower_bound(knots.values, corner - slack);
    if (knot <= corner + slack) corner = knot;
  }
}

/// Where a knot stands `degree` times, the curve passes through a control point. Leaving out that point and one copy
/// of the knot makes the curve smooth there, and moves it most at the knot: onto the line between the neighbours.
NurbsCurve smoothed(const NurbsCurve& pcurve, const Surface& surface, std::span<const double> corners,
                    double tolerance) {
  const int degree = pcurve.knots.degree;
  const std::vector<double>& knots = pcurve.knots.values;
  const auto can_drop = [&](int i) {
    if (degree < 2 || i == 0 || i + 1 == pcurve.knots.count()) return false;
    const double t = knots[i + 1];
    if (knots[i + degree] != t || std::ranges::binary_search(corners, t)) return false;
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

std::vector<double> corner_knots(const Arc& arc) {
  std::vector<double> corners;
  const auto* spline = std::get_if<NurbsCurve>(&arc.curve);
  if (spline == nullptr) return corners;
  const auto& [degree, knots] = spline->knots;
  for (int i = degree + 1; i < spline->knots.count(); ++i) {
    const double t = knots[i];
    if (t > arc.range.min && t < arc.range.max && t > knots[i - 1] && t == knots[i + degree - 1]) corners.push_back(t);
  }
  return corners;
}

Arc written_pcurve(const Brep& brep, const Face& face, const Coedge& use, Interval range, std::vector<double> corners) {
  const Curve& pcurve = brep.curves[use.pcurve];
  if (std::holds_alternative<Line>(pcurve) && corners.empty()) return {pcurve, range};

  NurbsCurve spline = to_nurbs(pcurve, range);
  const Edge& edge = brep.edges[use.edge];
  if (edge.is_pole()) return whole(std::move(spline));
  if (!corners.empty()) {
    snap(corners, spline.knots);
    spline = bezier_form(spline, corners);
  }
  const double tolerance = edge.tolerance + kSmoothingSlack * rough_length(brep.curves[edge.curve], range);
  return whole(smoothed(spline, face.surface, corners, tolerance));
}

}  // namespace tenon::iges::out
