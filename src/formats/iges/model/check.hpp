// Holding a file's records against the standard, without reading any geometry.
#pragma once

#include "iges/syntax/file.hpp"

namespace tenon::iges {

/// The Global section's faults, and then each entity's in turn.
Report check(const File& file);

}  // namespace tenon::iges
