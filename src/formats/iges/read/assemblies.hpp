// Solid assemblies (184), and the instances that any entity gives.
#pragma once

#include "iges/read/parts.hpp"

namespace tenon::iges {

/// Adds the instances by which an entity stands in a part under `map`, which is in the file's units. An instance or an
/// array places its target; anything else places itself. They take the colour and the layers of `outer` where the
/// entity has none, and its name if it has one.
void add_instances(const Record& item, const Transform& map, const Attributes& outer, const Context& context,
                   TranslatedPart& into);

/// Whether the entity is a 184, a Boolean tree of one operand, or one that BRL-CAD marks as a group of regions.
bool is_assembly(const Record& record);

TranslatedPart translate_assembly(const Record& assembly, const Context& context);

}  // namespace tenon::iges
