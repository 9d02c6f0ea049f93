// The small values of geometry beyond the public Vec3: parameters, intervals, homogeneous points and frames.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tenon/space.hpp"

namespace tenon {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kTurn = 2 * kPi;

/// A point or a vector in a surface's parameter plane.
struct Uv {
  double u = 0, v = 0;

  constexpr double operator[](int axis) const { return axis == 0 ? u : v; }
  constexpr double& operator[](int axis) { return axis == 0 ? u : v; }
  friend constexpr bool operator==(const Uv&, const Uv&) = default;
};

constexpr Uv operator+(const Uv& a, const Uv& b) { return {a.u + b.u, a.v + b.v}; }
constexpr Uv operator-(const Uv& a, const Uv& b) { return {a.u - b.u, a.v - b.v}; }
constexpr Uv operator*(const Uv& a, double s) { return {a.u * s, a.v * s}; }
constexpr double dot(const Uv& a, const Uv& b) { return a.u * b.u + a.v * b.v; }
constexpr double cross(const Uv& a, const Uv& b) { return a.u * b.v - a.v * b.u; }
inline double length(const Uv& a) { return std::sqrt(dot(a, a)); }

/// A curve in a parameter plane is an ordinary curve in the plane z = 0.
constexpr Uv as_uv(const Vec3& p) { return {p.x, p.y}; }
constexpr Vec3 as_vec3(const Uv& p) { return {p.u, p.v, 0}; }

/// A closed interval, empty until something is added.
struct Interval {
  double min = kInfinity, max = -kInfinity;

  constexpr double width() const { return max - min; }
  constexpr double middle() const { return (min + max) / 2; }
  /// Exactly `min` at 0 and exactly `max` at 1.
  constexpr double at(double fraction) const { return min * (1 - fraction) + max * fraction; }
  constexpr double fraction(double value) const { return (value - min) / width(); }
  constexpr double clamp(double value) const { return std::min(std::max(value, min), max); }
  constexpr bool contains(double value) const { return min <= value && value <= max; }
  constexpr Interval padded(double margin) const { return {min - margin, max + margin}; }
  constexpr void add(double value) {
    min = std::min(min, value);
    max = std::max(max, value);
  }
  friend constexpr bool operator==(const Interval&, const Interval&) = default;
};

struct UvBox {
  Interval u, v;

  constexpr const Interval& operator[](int axis) const { return axis == 0 ? u : v; }
  constexpr Interval& operator[](int axis) { return axis == 0 ? u : v; }
  constexpr Uv at(double fraction_u, double fraction_v) const { return {u.at(fraction_u), v.at(fraction_v)}; }
  constexpr Uv clamp(const Uv& p) const { return {u.clamp(p.u), v.clamp(p.v)}; }
  constexpr bool contains(const Uv& p) const { return u.contains(p.u) && v.contains(p.v); }
  constexpr void add(const Uv& p) {
    u.add(p.u);
    v.add(p.v);
  }
};

/// A control point multiplied by its weight `w`.
struct Vec4 {
  double x = 0, y = 0, z = 0, w = 0;

  constexpr Vec3 xyz() const { return {x, y, z}; }
  constexpr Vec3 point() const { return xyz() / w; }
  friend constexpr bool operator==(const Vec4&, const Vec4&) = default;
};

constexpr Vec4 weighted(const Vec3& p, double weight = 1) { return {p.x * weight, p.y * weight, p.z * weight, weight}; }
constexpr Vec4 operator+(const Vec4& a, const Vec4& b) { return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w}; }
constexpr Vec4 operator-(const Vec4& a, const Vec4& b) { return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w}; }
constexpr Vec4 operator*(const Vec4& a, double s) { return {a.x * s, a.y * s, a.z * s, a.w * s}; }
constexpr Vec4& operator+=(Vec4& a, const Vec4& b) { return a = a + b; }
constexpr Vec4 transformed(const Vec4& p, const Transform& map) {
  const Vec3 moved = map.vector(p.xyz()) + map.origin * p.w;
  return {moved.x, moved.y, moved.z, p.w};
}

/// A right-handed orthonormal coordinate system.
struct Frame {
  Vec3 origin, x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};

  /// The frame with the given z direction and with x as near to `toward_x` as it can be (any x, if that is zero).
  static Frame along(const Vec3& origin, const Vec3& z, const Vec3& toward_x = {});

  constexpr Vec3 vector(const Vec3& local) const { return x * local.x + y * local.y + z * local.z; }
  constexpr Vec3 point(const Vec3& local) const { return origin + vector(local); }
  constexpr Vec3 local_vector(const Vec3& v) const { return {dot(v, x), dot(v, y), dot(v, z)}; }
  constexpr Vec3 local_point(const Vec3& p) const { return local_vector(p - origin); }
};

inline bool is_finite(const Vec3& p) { return std::isfinite(p.x) && std::isfinite(p.y) && std::isfinite(p.z); }

/// `value` plus the multiple of `period` that brings it nearest to `target`; `value` itself if the period is zero.
inline double nearest_turn(double value, double target, double period) {
  return period > 0 ? value + period * std::round((target - value) / period) : value;
}

/// What two boxes share, which may be nothing.
Box common_box(const Box& a, const Box& b);

double distance_to_segment(const Vec3& p, const Vec3& a, const Vec3& b);

}  // namespace tenon
