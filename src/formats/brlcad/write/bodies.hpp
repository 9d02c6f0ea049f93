// The solids and sheets of a part, each of which becomes a region.
#pragma once

#include "model/model.hpp"

namespace tenon::brlcad {

/// A tree counts as one.
std::size_t body_count(const Part& part);

/// Those of the body itself, with the layers of its faces too. `inherited` is the colour that it would show without
/// one of its own. A region has one colour, so where its faces have several it takes the commonest, and a warning says
/// so.
Attributes body_attributes(const Model& model, const Part& part, std::size_t body,
                           const std::optional<Color>& inherited, Report& report);

/// Warns of wires and points.
void report_curves(const Part& part, Report& report);

}  // namespace tenon::brlcad
