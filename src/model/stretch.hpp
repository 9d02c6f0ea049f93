// For formats whose matrices cannot mirror, stretch or shear.
#pragma once

#include "model/brep.hpp"

namespace tenon {

/// Replaces the Brep with its image under any invertible affine map. Returns how many faces had to become splines.
std::size_t stretch(Brep& brep, const Transform& map);

}  // namespace tenon
