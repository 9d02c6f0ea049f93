// Mass properties of a healed model.
#pragma once

#include "model/model.hpp"
#include "tenon/measurement.hpp"

namespace tenon::analyze {

/// Each part is integrated once, however often it is placed. `accuracy` is the relative error that the quadrature
/// aims at on each face. Throws Error if a part's shape is not a Brep.
Measurement measure(const Model& model, double accuracy = 1e-9);

}  // namespace tenon::analyze
