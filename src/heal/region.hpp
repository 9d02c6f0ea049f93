// Deciding which part of a surface a face's loops bound.
#pragma once

#include <optional>
#include <vector>

#include "heal/flat_loop.hpp"

namespace tenon::heal {

/// The face as a plain region: every loop closed in the plane with the face on its left, and the outer one first.
/// On a closed surface the loops bound two regions; a point `inside`, or else the draft's point outside, chooses, or
/// else the direction of its loops, or else the smaller is taken. Throws BadFace where they bound none.
Layout bounded_region(std::vector<FlatLoop> loops, const ReadyFace& face, const Chart& chart,
                      const std::optional<Vec3>& inside);

}  // namespace tenon::heal
