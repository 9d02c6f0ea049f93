#pragma once

#include "iges/read/support.hpp"

namespace tenon::iges {

/// Where a face's outer boundary comes from.
enum class Bounds {
  trims,
  natural,  ///< The surface's own range, so the support must be bounded.
};

/// Any surface entity, under its own matrix and then `map`.
Support read_support(const Record& record, const Transform& map, Bounds bounds, Report& report);

}  // namespace tenon::iges
