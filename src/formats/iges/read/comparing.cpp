#include "iges/read/comparing.hpp"

#include <algorithm>

#include "geom/closest.hpp"

namespace tenon::iges {
namespace {

/// So many chords stay within a fifth of a per cent of a full circle's diameter.
constexpr int kChords = 40;
constexpr std::size_t kSamples = 48;

}  // namespace

double size_of(const std::vector<Landmarks>& pieces) {
  Box box;
  for (const Landmarks& piece : pieces) {
    for (const Vec3& point : {piece.start, piece.middle, piece.end}) box.add(point);
  }
  return box.diagonal();
}

bool is_same_piece(const Arc& arc, const Landmarks& own, const Landmarks& other, double tolerance) {
  const auto near = [&](const Vec3& a, const Vec3& b) { return squared_length(a - b) <= tolerance * tolerance; };
  const bool same_ends = (near(own.start, other.start) && near(own.end, other.end)) ||
                         (near(own.start, other.end) && near(own.end, other.start));
  // Rounding can make a tiny arc's ends equal, and so a whole circle of it.
  const bool same_reach = distance(own.middle, other.middle) <= 2 * other.extent() + tolerance;
  return same_ends && same_reach &&
         (near(own.middle, other.middle) ||
          closest_point_near(arc.curve, arc.range, other.middle, arc.range.middle()).distance <= tolerance ||
          closest_point(arc.curve, arc.range, other.middle).distance <= tolerance);
}

double widest_gap(const std::vector<Landmarks>& pieces) {
  const std::size_t ends = 2 * pieces.size(), steps = std::min(pieces.size(), search_width(ends));
  const auto end_at = [&](std::size_t i) { return i % 2 == 0 ? pieces[i / 2].start : pieces[i / 2].end; };
  double widest = 0;
  for (std::size_t i = 0; i < ends; ++i) {
    // Outwards from the end itself, since its mate is usually next to it.
    double nearest = kInfinity;
    for (std::size_t step = 1; step <= steps && nearest > widest; ++step) {
      for (const std::size_t j : {(i + step) % ends, (i + ends - step) % ends}) {
        nearest = std::min(nearest, distance(end_at(i), end_at(j)));
      }
    }
    widest = std::max(widest, nearest);
  }
  return widest;
}

template <class Place>
void Tracing::add(const Arc& arc, int least_steps, const Place& place) {
  const auto* spline = std::get_if<NurbsCurve>(&arc.curve);
  const int steps = spline ? std::clamp(3 * spline->knots.count(), least_steps, 2000) : least_steps;
  std::vector<Vec3>& polyline = polylines_.emplace_back();
  for (int i = 0; i <= steps; ++i) polyline.push_back(place(arc.at(static_cast<double>(i) / steps)));
}

Tracing::Tracing(const TrimLoop& spatial) {
  for (const Trim& piece : spatial) {
    add(piece.arc, std::holds_alternative<Line>(piece.arc.curve) ? 8 : kChords,
        [](const Vec3& point) { return point; });
  }
}

Tracing::Tracing(const TrimLoop& flat, const Lifter& lifter) {
  for (const Trim& piece : flat) add(piece.arc, kChords, [&](const Vec3& written) { return lifter.point(written); });
}

std::vector<Vec3> Tracing::samples() const {
  const std::size_t each = std::max<std::size_t>(kSamples / polylines_.size(), 1);
  std::vector<Vec3> points;
  for (std::size_t i = 0; i < polylines_.size(); i += polylines_.size() / (4 * kSamples) + 1) {
    const std::vector<Vec3>& polyline = polylines_[i];
    for (std::size_t k = 0; k < each; ++k) points.push_back(polyline[(2 * k + 1) * polyline.size() / (2 * each)]);
  }
  return points;
}

double Tracing::distance_from(const Tracing& other) const {
  double furthest = 0;
  for (const Vec3& point : other.samples()) {
    double nearest = kInfinity;
    for (const std::vector<Vec3>& polyline : polylines_) {
      for (std::size_t i = 1; i < polyline.size() && nearest > furthest; ++i) {
        nearest = std::min(nearest, distance_to_segment(point, polyline[i - 1], polyline[i]));
      }
    }
    furthest = std::max(furthest, nearest);
  }
  return furthest;
}

}  // namespace tenon::iges
