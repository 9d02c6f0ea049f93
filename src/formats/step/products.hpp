// What STEP cannot say of an instance goes into a copy of its part.
#pragma once

#include <string>

#include "model/model.hpp"

namespace tenon::step {

/// The same shapes and colours with rigid placements, and with colours and layers only on bodies, faces, wires and
/// points. A part is copied for each distinct mirror, scale or stretch, and for each colour that it shows from above.
/// Throws an Error that starts with `failure` if there is nothing to write, or the copies are far too many.
Model as_products(const Model& model, const std::string& failure, Report& report);

}  // namespace tenon::step
