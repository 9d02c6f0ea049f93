#include "comparison/face_grid.hpp"

#include <algorithm>

#include "comparison/scatter.hpp"

namespace tenon::comparison {
namespace {

/// The breaks, and enough between them to make `least` pieces.
std::vector<double> at_least(const std::vector<double>& breaks, int least) {
  const int pieces = static_cast<int>(breaks.size()) - 1;
  return pieces > 0 ? subdivided(breaks, (least + pieces - 1) / pieces) : breaks;
}

std::vector<double> grid_lines(const Surface& surface, int axis, Interval range) {
  const Interval domain = domain_of(surface)[axis];
  range = {domain.clamp(range.min), domain.clamp(range.max)};
  if (!(range.width() > 0) || !std::isfinite(range.width())) return {};
  const std::vector<double> breaks = smooth_breaks(surface, axis, range);
  if (const auto* spline = std::get_if<NurbsSurface>(&surface)) return at_least(breaks, spline->knots(axis).degree + 2);
  const bool is_angle = period_of(surface, axis) > 0 || std::holds_alternative<Sphere>(surface);
  return at_least(is_angle ? subdivided(breaks, 2) : breaks, 3);
}

/// How far the middle of three points of a curve is from the line through the others. What lies between them strays
/// from their box by about a quarter of that.
double sag_of(const Vec3& start, const Vec3& middle, const Vec3& end) { return distance(middle, (start + end) / 2); }

}  // namespace

FaceGrid::FaceGrid(const Brep& brep, const Face& face, const FaceRegion& region)
    : brep_(brep),
      face_(face),
      region_(region),
      us_(grid_lines(face.surface, 0, region.box().u)),
      vs_(grid_lines(face.surface, 1, region.box().v)) {}

std::vector<Uv> FaceGrid::inner_points() const {
  std::vector<Uv> points;
  for (std::size_t j = 1; j < vs_.size(); ++j) {
    for (std::size_t i = 1; i < us_.size(); ++i) {
      const Uv within = in_unit_square(j * us_.size() + i) * 0.7 + Uv{0.15, 0.15};
      const Uv point = UvBox{{us_[i - 1], us_[i]}, {vs_[j - 1], vs_[j]}}.at(within.u, within.v);
      if (region_.contains(point)) points.push_back(point);
    }
  }
  if (points.size() < 4 && !us_.empty() && !vs_.empty()) add_points_beside_edges(points);
  const Uv margin = Uv{region_.box().u.width(), region_.box().v.width()} * 0.02;
  const auto clear =
      std::ranges::find_if(points, [&](Uv point) { return !region_.locate(point, margin).near_boundary; });
  if (clear != points.end()) std::iter_swap(points.begin(), clear);
  return points;
}

void FaceGrid::add_points_beside_edges(std::vector<Uv>& points) const {
  const Uv size{region_.box().u.width(), region_.box().v.width()};
  for (const Loop& loop : face_.loops) {
    for (const Coedge& use : loop) {
      const CurvePoint at = evaluate(brep_.curves[use.pcurve], brep_.parameter_at(use, 0.45));
      const Uv along = Uv{at.derivative.x / size.u, at.derivative.y / size.v} * (use.reversed ? -1 : 1);
      if (!(length(along) > 0)) continue;
      const Uv left = Uv{-along.v * size.u, along.u * size.v} * (1 / length(along));
      for (double step = 0.125; step > 1e-6; step /= 4) {
        const Uv point = as_uv(at.point) + left * step;
        if (!region_.contains(point) || !region_.contains(point + left * step)) continue;
        points.push_back(point);
        break;
      }
    }
  }
}

std::vector<FaceGrid::Cell> FaceGrid::cells() const {
  if (us_.empty() || vs_.empty()) return {};
  const std::vector<double> us = subdivided(us_, 2), vs = subdivided(vs_, 2);
  std::vector<std::optional<Vec3>> known(us.size() * vs.size());
  const auto at = [&](std::size_t i, std::size_t j) -> const Vec3& {
    std::optional<Vec3>& point = known[j * us.size() + i];
    return point ? *point : point.emplace(point_at(face_.surface, {us[i], vs[j]}));
  };
  std::vector<Cell> cells;
  for (std::size_t j = 0; j + 2 < vs.size(); j += 2) {
    for (std::size_t i = 0; i + 2 < us.size(); i += 2) {
      if (region_.cover({{us[i], us[i + 2]}, {vs[j], vs[j + 2]}}) == FaceRegion::Cover::outside) continue;
      Box box;
      double sag = 0;
      for (std::size_t k = 0; k < 3; ++k) {
        for (std::size_t m = 0; m < 3; ++m) box.add(at(i + m, j + k));
        sag = std::max({sag, sag_of(at(i, j + k), at(i + 1, j + k), at(i + 2, j + k)),
                        sag_of(at(i + k, j), at(i + k, j + 1), at(i + k, j + 2))});
      }
      cells.push_back({{us[i + 1], vs[j + 1]}, box.padded(sag + 0.01 * box.diagonal())});
    }
  }
  return cells;
}

std::vector<CurvePiece> pieces_of(const Curve& curve, Interval range) {
  std::vector<double> breaks = smooth_breaks(curve, range);
  const auto* spline = std::get_if<NurbsCurve>(&curve);
  const bool straight = std::holds_alternative<Line>(curve) || (spline != nullptr && spline->knots.degree == 1);
  if (!straight) breaks = at_least(breaks, spline != nullptr ? spline->knots.degree + 1 : 2);
  std::vector<CurvePiece> pieces;
  Vec3 start = point_at(curve, range.min);
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    CurvePiece piece{{breaks[i - 1], breaks[i]}};
    const Vec3 middle = point_at(curve, piece.range.middle()), end = point_at(curve, piece.range.max);
    for (const Vec3& point : {start, middle, end}) piece.box.add(point);
    if (!straight) piece.box = piece.box.padded(sag_of(start, middle, end) + 0.1 * piece.box.diagonal());
    pieces.push_back(piece);
    start = end;
  }
  return pieces;
}

}  // namespace tenon::comparison
