// Mass properties of a healed model.
#pragma once

#include "model/model.hpp"
#include "tenon/measurement.hpp"

namespace tenon::analyze {

/// Each part is integrated once, however often it is placed. `accuracy` is the relative error that the quadrature
/// aims at on each face. Throws Error if a solid has no end, or if the parts are stretched in too many different ways.
Measurement measure(const Model& model, double accuracy = 1e-9);

}  // namespace tenon::analyze
