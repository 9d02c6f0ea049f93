#pragma once

#include "geom/vec.hpp"

namespace tenon::mesh {

/// A way to measure lengths in a plane: a symmetric, positive matrix.
struct Metric {
  double uu = 1, uv = 0, vv = 1;

  constexpr double dot(const Uv& a, const Uv& b) const {
    return uu * a.u * b.u + uv * (a.u * b.v + a.v * b.u) + vv * a.v * b.v;
  }
  constexpr double squared(const Uv& a) const { return dot(a, a); }
  constexpr double determinant() const { return uu * vv - uv * uv; }
  constexpr bool is_positive() const { return uu > 0 && determinant() > 0; }
  constexpr double along(int axis) const { return axis == 0 ? uu : vv; }

  /// `a` turned a quarter turn to the left, as this metric sees angles and lengths.
  Uv perpendicular(const Uv& a) const {
    return Uv{-uv * a.u - vv * a.v, uu * a.u + uv * a.v} * (1 / std::sqrt(determinant()));
  }

  /// The same metric in coordinates whose units are `unit.u` and `unit.v` of the present ones.
  constexpr Metric in_units(const Uv& unit) const {
    return {uu * unit.u * unit.u, uv * unit.u * unit.v, vv * unit.v * unit.v};
  }
};

constexpr Metric operator+(const Metric& a, const Metric& b) { return {a.uu + b.uu, a.uv + b.uv, a.vv + b.vv}; }
constexpr Metric operator*(const Metric& a, double s) { return {a.uu * s, a.uv * s, a.vv * s}; }

}  // namespace tenon::mesh
