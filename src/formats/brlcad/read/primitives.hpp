// The shape of each kind of primitive. A body that makes no sense is an Error that gives only the cause.
#pragma once

#include "brlcad/read/directory.hpp"
#include "brlcad/syntax/bytes.hpp"
#include "model/model.hpp"

namespace tenon::brlcad {

bool is_translated(Kind kind);

/// A part with the primitive's shape and name; with no shape, and an error in the report, if it cannot be read.
Part read_primitive(const Object& object, const Directory& directory, ReadBudget& budget, Report& report);

/// The sketch that an extrude or a revolve names; empty for any other object.
std::string_view sketch_name(const Object& object);

CsgTree read_pipe(Decoder in, ReadBudget& budget);

TriangleMesh read_bot(const Object& object, ReadBudget& budget, Report& report);

/// The segments of a sketch in the plane z = 0, joined head to tail into chains that need not be closed.
csg::Profile read_sketch(Decoder in, ReadBudget& budget);

/// Whether a chain of a sketch ends where it starts.
bool is_closed(const std::vector<Arc>& chain);

}  // namespace tenon::brlcad
