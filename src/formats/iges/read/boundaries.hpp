// The boundaries of trimmed surfaces, which a file may give twice: in space, and in the parameter plane.
#pragma once

#include <vector>

#include "iges/read/record.hpp"
#include "model/draft.hpp"
#include "tenon/iges_options.hpp"

namespace tenon::iges {

/// At least one of the two versions has pieces.
struct Boundary {
  Record record;
  TrimLoop spatial;
  TrimLoop flat;  ///< In the plane z = 0, with the coordinates as written.
  bool flat_preferred = false;
};

/// Type 141 or 142, or a plain curve in space, under `map`. If one version is bad and the other is there, that is a
/// warning.
Boundary read_boundary(const Record& record, const Transform& map, const IgesCurves& options, Report& report);

/// The surface that a type 141 or 142 lies on.
Record surface_under(const Record& boundary);

/// A curve in a parameter plane.
TrimLoop read_flat_curve(const Record& record, Report& report);

}  // namespace tenon::iges
