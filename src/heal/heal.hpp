// From faces as a file gives them to valid sheets and closed solids. Surfaces never move.
#pragma once

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/healing.hpp"

namespace tenon::heal {

/// A face that cannot be built is left out, with an error in the report. Of the options' steps only the first pass is
/// done (see steps.hpp), and only a user's precision counts, in millimetres.
Brep heal(Draft draft, const Healing& options, Report& report);

/// The same for a draft that has passed screen().
Brep heal_screened(Draft draft, const Healing& options, Report& report);

/// Screens the model, replaces each Draft with its Brep, and gives CSG primitives their faces. Every part is healed by
/// itself.
void heal(Model& model, const Healing& options, Report& report);

}  // namespace tenon::heal
