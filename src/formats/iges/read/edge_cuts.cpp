#include "iges/read/edge_cuts.hpp"

#include <algorithm>
#include <utility>

#include "geom/continuity.hpp"
#include "iges/read/curves.hpp"

namespace tenon::iges {
namespace {

using Continuity = IgesCurves::Continuity;

double angle_between(const Vec3& a, const Vec3& b) { return std::atan2(length(cross(a, b)), dot(a, b)); }

/// The parameters at which a spline's tangent jumps. A polygon of few sides is meant as one; in a long one, slight
/// bends stand for a smooth curve.
std::vector<double> corners_of(const NurbsCurve& spline) {
  constexpr std::size_t kMostCorners = 512;
  const int degree = spline.knots.degree;
  const double least_bend = degree == 1 && spline.points.size() <= 9 ? 1e-3 : 0.3;
  std::vector<double> corners;
  for (int i = degree; i + degree < spline.knots.count(); ++i) {
    if (spline.knots.values[i + 1] != spline.knots.values[i + degree]) continue;
    const Vec3 joint = spline.points[i].point();
    const Vec3 before = joint - spline.points[i - 1].point(), after = spline.points[i + 1].point() - joint;
    const bool stalls = degree == 1 && (before == Vec3{} || after == Vec3{});
    if (stalls || angle_between(before, after) > least_bend) corners.push_back(spline.knots.values[i + 1]);
  }
  if (corners.size() > kMostCorners) corners.clear();
  return corners;
}

std::vector<double> cuts_of(const NurbsCurve& spline, int type, Continuity continuity) {
  if (continuity == Continuity::c0) return {};
  if (continuity == Continuity::corners) return corners_of(spline);
  return discontinuities(spline, continuity == Continuity::c2 && type == 112 ? 2 : 1);
}

/// The stretches of a polyline that may stand for a smooth curve. One ends at a repeated point, at a sharp bend, and
/// where a long side meets a short one, as a straight line does a fillet.
std::vector<std::vector<Vec3>> smooth_runs(const NurbsCurve& polyline) {
  constexpr double kSharpBend = 0.7, kLengthRatio = 4;
  std::vector<std::vector<Vec3>> runs;
  Vec3 before;
  for (std::size_t i = 1; i < polyline.points.size(); ++i) {
    const Vec3 from = polyline.points[i - 1].point(), to = polyline.points[i].point(), side = to - from;
    const double ratio = length(before) / length(side);
    const bool goes_on = ratio < kLengthRatio && ratio > 1 / kLengthRatio && angle_between(before, side) < kSharpBend;
    before = side;
    if (!(length(side) > 0)) continue;
    if (!goes_on) runs.push_back({from});
    runs.back().push_back(to);
  }
  return runs;
}

/// Nothing if no stretch is smooth.
TrimLoop smoothed(const NurbsCurve& polyline, const Source& source, Space space, Report& report) {
  TrimLoop pieces;
  std::optional<double> deviation;
  for (const std::vector<Vec3>& run : smooth_runs(polyline)) {
    if (run.size() == 2) {
      pieces.push_back({.arc = segment(run[0], run[1]), .source = source});
      continue;
    }
    NurbsCurve cubic = interpolating_cubic(run);
    for (std::size_t i = 1; i < run.size(); ++i) {
      const Vec3 middle = cubic.point((cubic.knots.values[i + 2] + cubic.knots.values[i + 3]) / 2);
      deviation = std::max(deviation.value_or(0), distance_to_segment(middle, run[i - 1], run[i]));
    }
    pieces.push_back({.arc = whole(std::move(cubic)), .source = source});
  }
  if (!deviation) return {};
  warn(report, "iges-approximated", source, "the polyline was replaced with smooth curves through its points",
       space == Space::model ? deviation : std::nullopt);
  return pieces;
}

/// Nothing if it stays whole.
TrimLoop edges_of(const Trim& piece, Space space, const Record& owner, const IgesCurves& options, Report& report) {
  const auto* spline = std::get_if<NurbsCurve>(&piece.arc.curve);
  if (spline == nullptr) return {};
  const int type = owner.follow(static_cast<int>(piece.source.number)).type();
  TrimLoop edges;
  if (options.smooth_polylines && type == 126 && spline->knots.degree == 1) {
    edges = smoothed(*spline, piece.source, space, report);
  }
  const std::vector<double> cuts = edges.empty() ? cuts_of(*spline, type, options.continuity) : std::vector<double>();
  if (cuts.empty()) return edges;
  for (NurbsCurve& side : cut_at_knots(*spline, cuts)) {
    edges.push_back({.arc = simplest_arc(std::move(side)), .source = piece.source});
  }
  return edges;
}

}  // namespace

void cut_into_edges(TrimLoop& pieces, Space space, const Record& owner, const IgesCurves& options, Report& report) {
  TrimLoop given = std::exchange(pieces, {});
  pieces.reserve(given.size());
  for (Trim& piece : given) {
    TrimLoop edges = edges_of(piece, space, owner, options, report);
    owner.spend(cost::kItem, edges.size());
    if (piece.reversed) reverse(edges);
    if (edges.empty()) pieces.push_back(std::move(piece));
    std::ranges::move(edges, std::back_inserter(pieces));
  }
}

}  // namespace tenon::iges
