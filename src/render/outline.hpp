// Silhouettes, which are no edges of the model: the places in the picture where the depth jumps.
#pragma once

#include <optional>

#include "render/studio.hpp"

namespace tenon::draw {

/// The point between two neighbouring sights at which a face ends in front of something else, if there is one.
std::optional<ScreenPoint> outline_between(const Studio& studio, const Sight& one, const Sight& other);

}  // namespace tenon::draw
