// Evenly scattered numbers that are the same on every run: the additive sequences of Roberts (2018).
#pragma once

#include <cstddef>

#include "geom/vec.hpp"

namespace tenon::comparison {

inline double scattered(std::size_t index, double step) {
  const double sum = 0.5 + step * static_cast<double>(index + 1);
  return sum - std::floor(sum);
}

inline Uv in_unit_square(std::size_t index) {
  return {scattered(index, 0.7548776662466927), scattered(index, 0.5698402909980532)};
}

inline Vec3 in_unit_cube(std::size_t index) {
  return {scattered(index, 0.8191725133961645), scattered(index, 0.6710436067037893),
          scattered(index, 0.5497004779019703)};
}

inline Vec3 on_unit_sphere(std::size_t index) {
  const Uv at = in_unit_square(index);
  const double z = 2 * at.v - 1;
  return Vec3{std::cos(kTurn * at.u), std::sin(kTurn * at.u), 0} * std::sqrt(1 - z * z) + Vec3{0, 0, z};
}

}  // namespace tenon::comparison
