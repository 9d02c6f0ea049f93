#pragma once

#include "model/brep.hpp"

namespace tenon {

/// Adds all that `more` holds, joined to nothing that is there.
void append(Brep& brep, Brep more);

}  // namespace tenon
