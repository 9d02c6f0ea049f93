#pragma once

#include <vector>

#include "iges/read/record.hpp"

namespace tenon::iges {

/// Where an instance (408, 420, 430) or an array (412, 414) puts its copies, its own matrix included, in the file's
/// units.
std::vector<Transform> read_placements(const Record& record);

/// A map in the file's units as one in millimetres. If it flattens space, `subject` is rejected.
Transform in_millimetres(Transform map, double millimetres_per_unit, const Record& subject);

}  // namespace tenon::iges
