// The gate at which every reader's model enters healing. What lies behind it may take all geometry to be sound, in the
// sense of geom/flaw.hpp, and every index to be in range.
#pragma once

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::heal {

/// Leaves out each face, wire, point and set of facets that has a flaw, with an error. A flawed sketch or witness
/// point is only a hint, and is dropped alone. A corner of a facet that is too far off is made infinite.
void screen(Draft& draft, Report& report);

/// The same for each Draft. It also leaves out the meshes, trees and instances that have a flaw or that scale by more
/// than kLargestScale in all, and then the parts that nothing uses any more. Primitives answer to fault_of().
void screen(Model& model, Report& report);

}  // namespace tenon::heal
