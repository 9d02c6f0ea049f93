// Rational Bézier curves as bare spans of control points, for searches that subdivide without allocating.
#pragma once

#include <span>

#include "geom/nurbs.hpp"

namespace tenon {

/// One or more Bézier spans, which share their end points, cut in two: at the middle joint, or, if there is only one
/// span, at its middle parameter by de Casteljau's rule. The control points must outlive it.
class BezierHalves {
 public:
  BezierHalves(std::span<const Vec4> controls, std::size_t degree)
      : all_(controls), joint_((controls.size() - 1) / degree / 2 * degree) {
    if (joint_ > 0) return;
    Vec4* points = room_.points;
    std::ranges::copy(controls, points + degree);
    for (std::size_t step = 0; step < degree; ++step) {
      points[step] = points[degree];
      for (std::size_t i = degree; i < 2 * degree - step; ++i) points[i] = (points[i] + points[i + 1]) * 0.5;
    }
    all_ = {points, 2 * degree + 1};
    joint_ = degree;
  }
  BezierHalves(const BezierHalves&) = delete;

  std::span<const Vec4> first() const { return all_.first(joint_ + 1); }
  std::span<const Vec4> second() const { return all_.subspan(joint_); }
  Vec3 middle() const { return all_[joint_].point(); }

 private:
  union Room {  // a union, because clearing it would cost more than the cut
    Room() {}
    Vec4 points[2 * kMaxDegree + 1];
  };
  std::span<const Vec4> all_;
  std::size_t joint_;
  Room room_;
};

/// How far a curve with these control points can be from the chord between its ends.
inline double sag_bound(std::span<const Vec4> controls) {
  if (controls.size() == 2) return 0;
  const Vec3 start = controls.front().point(), chord = controls.back().point() - start;
  const Vec3 per_length = squared_length(chord) > 0 ? chord / squared_length(chord) : Vec3{};
  double squared_sag = 0;
  for (const Vec4& control : controls.subspan(1, controls.size() - 2)) {
    const Vec3 offset = control.xyz() * (1 / control.w) - start;
    squared_sag = std::max(squared_sag, squared_length(offset - chord * std::clamp(dot(offset, per_length), 0.0, 1.0)));
  }
  return std::sqrt(squared_sag);
}

}  // namespace tenon
