// Rational Bézier curves as bare spans of control points, for searches that subdivide without allocating.
#pragma once

#include <array>
#include <span>

#include "geom/nurbs.hpp"

namespace tenon {

/// A Bézier curve cut at its middle parameter, by de Casteljau's rule. The halves share one point.
class BezierHalves {
 public:
  explicit BezierHalves(std::span<const Vec4> controls) : degree_(controls.size() - 1) {
    std::ranges::copy(controls, points_.begin() + degree_);
    for (std::size_t step = 0; step < degree_; ++step) {
      points_[step] = points_[degree_];
      for (std::size_t i = degree_; i < 2 * degree_ - step; ++i) points_[i] = (points_[i] + points_[i + 1]) * 0.5;
    }
  }

  std::span<const Vec4> first() const { return {points_.data(), degree_ + 1}; }
  std::span<const Vec4> second() const { return {points_.data() + degree_, degree_ + 1}; }
  Vec3 middle() const { return points_[degree_].point(); }

 private:
  std::size_t degree_;
  std::array<Vec4, 2 * kMaxDegree + 1> points_;
};

/// How far a curve with these control points can be from the chord between its ends.
inline double sag_bound(std::span<const Vec4> controls) {
  const Vec3 start = controls.front().point(), end = controls.back().point();
  double sag = 0;
  for (const Vec4& control : controls.subspan(1, controls.size() - 2)) {
    sag = std::max(sag, distance_to_segment(control.point(), start, end));
  }
  return sag;
}

}  // namespace tenon
