#pragma once

#include "iges/read/path.hpp"
#include "iges/read/support.hpp"

namespace tenon::iges {

/// The plane, cylinder, cone, sphere or torus that a line or a circle sweeps about the unit vector `axis`, if it sweeps
/// one. The sender's parameters are the profile's and the angle; their function is left to the caller.
std::optional<Support> analytic_revolution(const Path& profile, const Vec3& origin, const Vec3& axis, Interval angles);

}  // namespace tenon::iges
