// From the faces of ACIS to those of a Draft.
#pragma once

#include "sat/read/shapes.hpp"

namespace tenon::sat::in {

/// Without a group or attributes. Singular points are left for healing to find again.
DraftFace draft_face(const Entities& entities, SatFace face);

}  // namespace tenon::sat::in
