// Whether geometry from a file is fit to compute with.
#pragma once

#include <cmath>
#include <optional>
#include <string_view>

#include "geom/surface.hpp"

namespace tenon {

/// Between these, in millimetres, the fifth powers that moments need neither overflow nor vanish.
inline constexpr double kSmallestLength = 1e-24, kLargestLength = 1e24;
/// By which placements may enlarge or shrink a length. The largest then still fits into single precision.
inline constexpr double kLargestScale = 1e12;

/// Each is false for NaN.
inline bool is_bounded(double value) { return std::abs(value) <= kLargestLength; }
inline bool is_bounded(const Vec3& p) { return is_bounded(p.x) && is_bounded(p.y) && is_bounded(p.z); }
inline bool is_size(double value) { return value >= kSmallestLength && value <= kLargestLength; }

/// What is wrong, as a noun such as "a weight that is not positive"; nothing if it is sound.
using Flaw = std::optional<std::string_view>;

inline constexpr std::string_view kUnbounded = "a number that is not finite or is too large to compute with";

/// Each takes any values and any counts. A sound spline keeps the contract in nurbs.hpp.
Flaw flaw_of(const NurbsCurve& spline);
Flaw flaw_of(const NurbsSurface& spline);
/// A sound arc may be a single point.
Flaw flaw_of(const Arc& arc);
Flaw flaw_of(const Surface& surface);
/// A sound map has an inverse.
Flaw flaw_of(const Transform& map);

}  // namespace tenon
