// The primitives of constructive solid geometry, types 150 to 168.
#pragma once

#include "iges/read/record.hpp"
#include "model/csg.hpp"

namespace tenon::iges {

/// A sound primitive in millimetres, placed by its position, its axes and its matrix. It has no attributes.
CsgNode read_primitive(const Record& record, double millimetres_per_unit, Report& report);

}  // namespace tenon::iges
