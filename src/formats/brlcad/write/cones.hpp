// Revolutions for tools that know only cones.
#pragma once

#include "model/csg.hpp"

namespace tenon::brlcad {

/// The revolution of a polygon that stays within `tolerance` of the profile: a union of frustums, each less the one
/// that is its bore, cut by a prism if the turn is partial. It has no nodes if the profile encloses nothing.
CsgTree stack_of_cones(const csg::Revolution& solid, double tolerance);

/// Whether the profile is a polygon already.
bool is_straight(const csg::Profile& profile);

}  // namespace tenon::brlcad
