// The surfaces that a file states as analytic, in their definition space.
#pragma once

#include "iges/read/support.hpp"

namespace tenon::iges {

/// Type 108, with its bounding curve as the rim.
Support read_plane(const Record& record, Report& report);

/// Types 190 to 198.
Support read_analytic_surface(const Record& record);

}  // namespace tenon::iges
