#pragma once

#include "iges/read/edge_lists.hpp"
#include "iges/read/support.hpp"

namespace tenon::iges {

/// A B-rep loop (508) under `map`, in the file's direction. Its curves in the parameter plane become sketches, and
/// stand in for an edge whose curve in space is missing or bad.
TrimLoop read_loop(const Record& record, const Support& support, const Transform& map, const EdgeLists& edges,
                   Report& report);

}  // namespace tenon::iges
