#pragma once

#include "iges/read/edge_lists.hpp"
#include "iges/read/support.hpp"
#include "tenon/iges_options.hpp"

namespace tenon::iges {

/// A B-rep loop (508) under `map`, in the file's direction. Its curves in the parameter plane become sketches, and
/// stand in for an edge whose curve in space is missing or bad, or where `choice` says so.
TrimLoop read_loop(const Record& record, const Support& support, const Transform& map, const EdgeLists& edges,
                   IgesCurves::Boundaries choice, Report& report);

}  // namespace tenon::iges
