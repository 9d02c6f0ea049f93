#pragma once

#include "model/brep.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::heal {

/// Where more than two faces meet along an edge, as where solids touch, pairs them off and gives each pair its own
/// copy of the edge. An odd face out keeps a free edge.
void separate_shells(Brep& brep, Report& report);

}  // namespace tenon::heal
