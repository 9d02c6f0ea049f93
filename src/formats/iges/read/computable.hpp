// Every number in a file is finite, but matrices, weights and coefficients multiply. These reject `subject` for a
// result that would overflow when it is worked with, or that rounding has left without a range.
#pragma once

#include "geom/surface.hpp"
#include "iges/read/record.hpp"

namespace tenon::iges {

void require_computable(const Vec3& point, const Record& subject);
void require_computable(const Transform& map, const Record& subject);
void require_computable(const Arc& arc, const Record& subject);
void require_computable(const Surface& surface, const Record& subject);

}  // namespace tenon::iges
