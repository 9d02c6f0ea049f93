#pragma once

#include "heal/build_faces.hpp"

namespace tenon::heal {

/// The faces that repeat an earlier one, each with a warning. Two faces on each other stay where they are the walls of
/// two solids that touch: then every edge round them is used an even number of times, and not only by such pairs.
std::vector<const ReadyFace*> find_duplicates(const Sheetwork& sheets, const Limits& limits, Report& report);

}  // namespace tenon::heal
