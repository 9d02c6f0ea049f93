// The affine maps that nodes describe.
#pragma once

#include <span>

#include "vrml/read/view.hpp"

namespace tenon::vrml {

/// From four numbers, an axis and an angle. One with no axis does not turn.
Transform rotation_of(std::span<const double> numbers);

/// Of a Transform of either version, or of a Translation, Rotation, RotationXYZ, Scale or MatrixTransform. It may
/// have no inverse.
Transform placement_of(const View& node);

}  // namespace tenon::vrml
