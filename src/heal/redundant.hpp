// Faces that add nothing to a shape.
#pragma once

#include "heal/build_faces.hpp"

namespace tenon::heal {

/// Removes each face that repeats another. Two faces on each other stay where they are the walls of two solids that
/// touch: then every edge round them is used an even number of times, and not only by such pairs.
void remove_duplicates(Sheetwork& sheets, const Limits& limits, Report& report);

}  // namespace tenon::heal
