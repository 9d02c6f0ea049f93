// Points, boxes and placements in three dimensions. Lengths are millimetres throughout tenon.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace tenon {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A point or a vector.
struct Vec3 {
  double x = 0, y = 0, z = 0;

  constexpr double operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
  constexpr double& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
  friend constexpr bool operator==(const Vec3&, const Vec3&) = default;
};

constexpr Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
constexpr Vec3 operator*(const Vec3& a, double s) { return {a.x * s, a.y * s, a.z * s}; }
constexpr Vec3 operator*(double s, const Vec3& a) { return a * s; }
constexpr Vec3 operator/(const Vec3& a, double s) { return {a.x / s, a.y / s, a.z / s}; }
constexpr Vec3& operator+=(Vec3& a, const Vec3& b) { return a = a + b; }
constexpr Vec3& operator-=(Vec3& a, const Vec3& b) { return a = a - b; }
constexpr double dot(const Vec3& a, const Vec3& b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
constexpr double squared_length(const Vec3& a) { return dot(a, a); }
inline double length(const Vec3& a) { return std::sqrt(dot(a, a)); }
inline double distance(const Vec3& a, const Vec3& b) { return length(a - b); }

/// The unit vector along `a`, or zero if `a` is zero.
inline Vec3 normalized(const Vec3& a) {
  const double size = length(a);
  return size > 0 ? a / size : Vec3{};
}

/// An axis-aligned box, empty until something is added.
struct Box {
  Vec3 min{kInfinity, kInfinity, kInfinity};
  Vec3 max{-kInfinity, -kInfinity, -kInfinity};

  bool empty() const { return min.x > max.x; }
  Vec3 center() const { return (min + max) / 2; }
  double diagonal() const { return empty() ? 0 : distance(min, max); }
  Box padded(double margin) const { return {min - Vec3{margin, margin, margin}, max + Vec3{margin, margin, margin}}; }

  void add(const Vec3& point) { add(Box{point, point}); }
  void add(const Box& other) {
    min = {std::min(min.x, other.min.x), std::min(min.y, other.min.y), std::min(min.z, other.min.z)};
    max = {std::max(max.x, other.max.x), std::max(max.y, other.max.y), std::max(max.z, other.max.z)};
  }
  bool contains(const Vec3& point) const { return overlaps({point, point}); }
  bool overlaps(const Box& other) const {
    return min.x <= other.max.x && other.min.x <= max.x && min.y <= other.max.y && other.min.y <= max.y &&
           min.z <= other.max.z && other.min.z <= max.z;
  }
};

/// An affine map, given by the images of the three axes and of the origin. The default is the identity.
struct Transform {
  Vec3 x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1}, origin;

  constexpr Vec3 vector(const Vec3& v) const { return x * v.x + y * v.y + z * v.z; }
  constexpr Vec3 point(const Vec3& p) const { return vector(p) + origin; }
  /// Negative for a mirror.
  constexpr double determinant() const { return dot(x, cross(y, z)); }
  friend constexpr bool operator==(const Transform&, const Transform&) = default;
};

/// The map that applies `inner` first and `outer` second.
constexpr Transform operator*(const Transform& outer, const Transform& inner) {
  return {outer.vector(inner.x), outer.vector(inner.y), outer.vector(inner.z), outer.point(inner.origin)};
}

}  // namespace tenon
