// Every kind of entity that stands for one face.
#pragma once

#include "iges/read/edge_lists.hpp"
#include "iges/read/record.hpp"
#include "model/draft.hpp"
#include "tenon/iges_options.hpp"

namespace tenon::iges {

/// A surface by itself, a trimmed (144) or bounded (143) one, a plane with holes (402/9) or a B-rep face (510), under
/// its own matrix and then `map`. A bad hole costs only itself.
DraftFace read_face(const Record& record, const Transform& map, const EdgeLists& edges, const IgesCurves& options,
                    Report& report);

/// The pieces of a free curve, which may be a curve on a surface (141, 142), head to tail.
std::vector<Arc> read_wire(const Record& record, const Transform& map, const IgesCurves& options, Report& report);

}  // namespace tenon::iges
