#pragma once

#include <vector>

#include "iges/read/record.hpp"

namespace tenon::iges {

/// Where a subfigure instance (408, 420) or an array (412, 414) puts its copies, its own matrix included, in the file's
/// units.
std::vector<Transform> read_placements(const Record& record);

}  // namespace tenon::iges
