#pragma once

#include "heal/limits.hpp"

namespace tenon::heal {

/// Replaces each trim that is further from the surface than the largest repair with its shadow on the surface. It is
/// then no longer the edge that the file says it shares with a neighbour.
void project_stray_trims(DraftFace& face, const Limits& limits, Report& report);

}  // namespace tenon::heal
