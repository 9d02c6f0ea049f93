#include "sat/write/corners.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "sat/write/topology.hpp"

namespace tenon::sat::out {
namespace {

/// In radians. Less comes from the rounding of control points.
constexpr double kLeastCorner = 1e-2;

bool has_corner(const NurbsCurve& spline, double knot) {
  const Vec3 before = spline.evaluate(std::nextafter(knot, -kInfinity)).derivative;
  return distance(normalized(before), normalized(spline.evaluate(knot).derivative)) > kLeastCorner;
}

Arc piece_of(const NurbsCurve& spline, Interval range) {
  // Only the spans that it touches are copied, or a polyline of n points would cost n * n.
  const int degree = spline.knots.degree, first = spline.knots.span(range.min) - degree;
  const int last = spline.knots.span(std::nextafter(range.max, -kInfinity));
  const auto knots = spline.knots.values.begin();
  const auto points = spline.points.begin();
  NurbsCurve piece =
      restricted({{degree, {knots + first, knots + last + degree + 2}}, {points + first, points + last + 1}}, range);
  if (piece.points.size() > 2 || is_rational(piece.points)) return whole(std::move(piece));
  const Vec3 start = spline.point(range.min), direction = (spline.point(range.max) - start) / range.width();
  return {Line{start - direction * range.min, direction}, range};
}

/// They keep the curve's parameters.
std::vector<Arc> pieces_of(const Curve& curve, Interval range, double tolerance) {
  const auto* spline = std::get_if<NurbsCurve>(&curve);
  if (spline == nullptr) return {{curve, range}};
  const std::vector<double> breaks = spline->knots.breaks(range);
  const auto are_apart = [&](double a, double b) {
    const Vec3 start = spline->point(a);
    return std::max(distance(start, spline->point(b)), distance(start, spline->point((a + b) / 2))) > 100 * tolerance;
  };
  std::vector<Arc> pieces;
  for (const double knot : std::span(breaks).subspan(1, breaks.size() - 2)) {
    if (!has_corner(*spline, knot) || !are_apart(range.min, knot) || !are_apart(knot, range.max)) continue;
    pieces.push_back(piece_of(*spline, {std::exchange(range.min, knot), knot}));
  }
  pieces.push_back(pieces.empty() ? Arc{curve, range} : piece_of(*spline, range));
  return pieces;
}

}  // namespace

std::vector<Arc> smooth_pieces(const Wire& wire, const Transform& placement) {
  std::vector<Arc> pieces;
  for (const Arc& arc : wire.arcs) {
    const Curve curve = transformed(arc.curve, placement);
    if (!(rough_length(curve, arc.range) > kResolution)) continue;
    std::ranges::move(pieces_of(curve, arc.range, kResolution), std::back_inserter(pieces));
  }
  return pieces;
}

void split_at_corners(Brep& brep) {
  Table<Edge, std::vector<Id<Edge>>> parts(brep.edges.size());
  for (const Id<Edge> id : parts.ids()) {
    const Edge edge = brep.edges[id];
    if (edge.is_pole() || !std::holds_alternative<NurbsCurve>(brep.curves[edge.curve])) continue;
    std::vector<Arc> pieces = pieces_of(brep.curves[edge.curve], edge.range, std::max(edge.tolerance, kResolution));
    if (pieces.size() == 1) continue;
    Edge part = edge;
    for (Arc& piece : pieces) {
      part.range = piece.range;
      part.end = &piece == &pieces.back() ? edge.end : brep.vertices.add({piece.end(), edge.tolerance});
      part.curve = brep.curves.add(std::move(piece.curve));
      parts[id].push_back(brep.edges.add(part));
      part.start = part.end;
    }
  }
  if (brep.edges.size() == parts.size()) return;
  for (Face& face : brep.faces) {
    for (Loop& loop : face.loops) {
      for (const Coedge& use : std::exchange(loop, {})) {
        const std::vector<Id<Edge>>& own = parts[use.edge];
        if (own.empty()) loop.push_back(use);
        for (std::size_t i = 0; i < own.size(); ++i) {
          loop.push_back({own[use.reversed ? own.size() - 1 - i : i], use.reversed, use.pcurve});
        }
      }
    }
  }
}

}  // namespace tenon::sat::out
