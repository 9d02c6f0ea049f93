// Making and taking apart affine maps.
#pragma once

#include <optional>

#include "geom/vec.hpp"

namespace tenon {

constexpr Transform translation(const Vec3& offset) { return {.origin = offset}; }
constexpr Transform scaling(double factor) { return {{factor, 0, 0}, {0, factor, 0}, {0, 0, factor}, {}}; }
/// From the frame's coordinates to the world's.
constexpr Transform placement(const Frame& frame) { return {frame.x, frame.y, frame.z, frame.origin}; }
/// Counter-clockwise about `axis` through `center`.
Transform rotation(const Vec3& center, const Vec3& axis, double angle);

/// The determinant must not be zero.
Transform inverse(const Transform& map);

/// The unit normal that a surface with `normal` has after the map; an outward normal stays outward under a mirror.
Vec3 transformed_normal(const Transform& map, const Vec3& normal);

/// The factor by which the map scales every length, if it is a similarity (mirrors included) to the relative `slack`.
std::optional<double> uniform_scale(const Transform& map, double slack = 1e-8);

/// A box around the image of `box`.
Box transformed(const Box& box, const Transform& map);

}  // namespace tenon
