// IGES has no endless solids.
#pragma once

#include "model/model.hpp"

namespace tenon::iges::out {

/// Replaces each half space by a block that covers all that it is intersected with or subtracted from, which changes
/// no result. One that is not limited by a finite solid in that way is made empty, with an error.
void bound_half_spaces(Model& model, Report& report);

bool has_half_spaces(const Part& part);

}  // namespace tenon::iges::out
