#pragma once

#include "heal/patchwork.hpp"

namespace tenon::heal {

/// Joins free edges that lie on each other, and cuts them where their mates end.
///
/// The tolerance is found from the data: it starts at the file's rounding and grows to the largest allowed repair, and
/// an edge that has found a mate is out of the search. So a thin wall or a sliver is closed by its true neighbours
/// before the tolerance is wide enough to join its two sides.
void sew(Patchwork& work, const Limits& limits, Report& report);

}  // namespace tenon::heal
