#pragma once

#include <optional>

#include "geom/transform.hpp"

namespace tenon {

/// The factor by which a placement scales, if it is a rigid motion, a mirror and one scale. Matrices from files have
/// few digits, so one that is so to those digits counts, and a factor that is 1 to those digits is exactly 1.
inline std::optional<double> rounded_scale(const Transform& placement) {
  constexpr double kMatrixSlack = 1e-5;
  const std::optional<double> scale = uniform_scale(placement, kMatrixSlack);
  return scale && std::abs(*scale - 1) <= kMatrixSlack ? 1 : scale;
}

}  // namespace tenon
