// One face's boundary made ready for sewing.
#pragma once

#include "heal/chart.hpp"
#include "heal/limits.hpp"

namespace tenon::heal {

/// Chains the face's loops, and takes out the seams and slits that run there and back: they bound nothing, and a seam
/// is put back later where the parameter plane needs one. A spline whose sketches already lay it flat keeps its seams,
/// as pairs of trims with one key. Throws BadFace if a boundary is needed and none is left.
void prepare_boundary(DraftFace& face, const Chart& chart, const Limits& limits, Report& report);

/// Whether every trim says where it lies in the parameter plane.
bool is_sketched(const DraftFace& face);

/// Keys from here up are made by prepare_boundary, and are unique only within their face.
inline constexpr std::uint64_t kFirstSeamKey = ~std::uint64_t{0} << 32;

}  // namespace tenon::heal
