#pragma once

#include "model/brep.hpp"

namespace tenon {

/// Turns a face on an analytic surface into the same face on a spline, whose parameters are near to the old ones.
/// Its new pcurves are added to the Brep.
void convert_to_spline(Brep& brep, Face& face);

}  // namespace tenon
