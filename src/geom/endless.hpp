#pragma once

#include <cmath>

#include "tenon/space.hpp"

namespace tenon {

/// Whether the box has an infinite side, as that of a half space does.
inline bool is_endless(const Box& box) { return !std::isfinite(box.diagonal()); }

}  // namespace tenon
