// Loose faces of solids whose measures have closed forms.
#pragma once

#include "model/model.hpp"

namespace tenon::test {

/// From the origin to `size`.
Draft block(const Vec3& size);
/// About z, from z = 0 up.
Draft cylinder(double radius, double height);
/// About z, from z = 0 up; it ends in an apex where `top_radius` is zero.
Draft cone(double base_radius, double top_radius, double height);
/// About the origin.
Draft sphere(double radius);
/// About z.
Draft torus(double major, double minor);
/// A block with a hole along z through its middle.
Draft drilled_block(const Vec3& size, double radius);
/// A block whose top is the spline z = size.z + 16 * rise * s(1 - s) * t(1 - t), with s = x / size.x and
/// t = y / size.y. That adds 4/9 * rise * size.x * size.y to the volume.
Draft pillow(const Vec3& size, double rise);
/// A closed spline with a seam and two poles.
Draft ellipsoid(const Vec3& radii);

/// The same faces with every surface and curve written as a spline.
Draft as_splines(Draft draft);
/// The image under a similarity or, for planes and splines, under any affine map.
Draft moved(Draft draft, const Transform& map);
/// The faces of both.
Draft together(Draft first, const Draft& second);

/// Healed with the default options; it throws if that reports an error.
Brep healed(Draft draft);
Model healed_model(Draft draft);

}  // namespace tenon::test
