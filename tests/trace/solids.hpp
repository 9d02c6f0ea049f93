// Solids beside the implicit functions that they are judged by.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <random>

#include "trace/scene.hpp"

namespace tenon::test {

struct Solid {
  std::string name;
  Draft draft;
  /// Negative inside, and changing about as fast as the distance.
  std::function<double(const Vec3&)> level;
};

/// Every kind of surface, seam and pole. Each lies within kSolidRadius of the origin.
std::vector<Solid> solids();
inline constexpr double kSolidRadius = 8;

/// The solid on splines, narrowed in y so that healing finds no analytic shape in its curved faces.
Solid squeezed(const Solid& solid);
inline constexpr double kSqueeze = 0.75;

Model model_of_brep(Brep brep);

/// Whether hits alternate and lie on the surface, and segments hold the inside and nothing else, all to `slack`.
/// `to_solid` takes the ray's coordinates to those of `solid.level`.
testing::AssertionResult agrees(const trace::Shot& shot, const trace::Ray& ray, const Solid& solid, double slack,
                                const Transform& to_solid = {});

class Dice {
 public:
  double between(double min, double max) { return std::uniform_real_distribution(min, max)(engine_); }
  Vec3 point(double radius) { return {between(-radius, radius), between(-radius, radius), between(-radius, radius)}; }
  Vec3 direction() { return normalized(point(1)); }

 private:
  std::mt19937 engine_;
};

/// With each face moved by `gap` in a direction of its own, and the tolerances to match.
Brep loosened(Brep brep, double gap, Dice& dice);

/// A ray from outside every solid.
inline trace::Ray ray_through(const Vec3& target, const Vec3& direction) {
  return {target - normalized(direction) * (2 * kSolidRadius), normalized(direction)};
}

}  // namespace tenon::test
