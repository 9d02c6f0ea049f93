// One face's boundary made ready for sewing.
#pragma once

#include "heal/chart.hpp"
#include "heal/limits.hpp"

namespace tenon::heal {

/// Chains the face's loops, and gives one key to each two trims that lie on each other, as at a seam or a slit.
/// Throws BadFace if a boundary is needed and there is none.
void prepare_boundary(DraftFace& face, const Chart& chart, const Limits& limits, Report& report);

/// Keys from here up are made by prepare_boundary, and are unique only within their face.
inline constexpr std::uint64_t kFirstSeamKey = ~std::uint64_t{0} << 32;

}  // namespace tenon::heal
