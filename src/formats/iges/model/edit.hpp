// Edits that change pointers. The files must have been parsed with Detail::all.
#pragma once

#include <optional>
#include <vector>

#include "iges/read/family.hpp"

namespace tenon::iges {

/// The entities with all that they refer to, ascending.
Indices with_references(const File& file, Indices entities);

/// Appends entities, which are ascending and refer to no others. They lose their back pointers to what is left
/// behind, and one that nothing refers to any more becomes independent. The files must differ.
void copy_entities(const File& from, const Indices& entities, File& into, Report& report);

struct Dependence {
  std::size_t user, used;
};

/// Makes null entities of them, and takes them out of the lists that can do without them. If an entity that stays
/// needs one, nothing is changed and that is returned.
std::optional<Dependence> remove_entities(File& file, const Indices& entities);

}  // namespace tenon::iges
