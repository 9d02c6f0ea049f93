#pragma once

#include "model/model.hpp"

namespace tenon::example {

/// A bearing bracket as loose faces, not yet healed.
Model bracket();

}  // namespace tenon::example
