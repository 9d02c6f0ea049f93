// Repair steps in a stated order. Those that recognise and sew are passes of the healer, and the rest edit a Brep.
#pragma once

#include <span>

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/healing.hpp"

namespace tenon::heal {

/// The steps at the front that one pass of the healer does, since they stand in its own order. There may be none.
/// heal() does these and no others.
std::span<const RepairStep> first_pass(std::span<const RepairStep> steps);

/// Applies the steps to each Brep of a healed model. For a further pass of the healer its faces are taken apart again.
void apply_steps(Model& model, std::span<const RepairStep> steps, const Healing& options, Report& report);

}  // namespace tenon::heal
