// From faces as a file gives them to valid sheets and closed solids. Surfaces never move.
#pragma once

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/healing.hpp"

namespace tenon::heal {

/// A face that cannot be built is left out, with an error in the report.
Brep heal(Draft draft, const Healing& options, Report& report);

/// Replaces each Draft with its Brep, and gives CSG primitives their faces. Every part is healed by itself.
void heal(Model& model, const Healing& options, Report& report);

}  // namespace tenon::heal
