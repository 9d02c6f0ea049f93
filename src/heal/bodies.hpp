#pragma once

#include <span>

#include "heal/build_faces.hpp"

namespace tenon::heal {

/// Makes a sheet of each open shell and a solid of each closed one, except that a closed shell inside a solid is that
/// solid's void. Each body takes the attributes of the group that its faces are in.
void add_bodies(Sheetwork& sheets, std::span<const FaceGroup> groups, Report& report);

}  // namespace tenon::heal
