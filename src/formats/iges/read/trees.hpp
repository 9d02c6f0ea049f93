// Boolean trees (180) and selected components (182).
#pragma once

#include <optional>
#include <vector>

#include "iges/read/parts.hpp"

namespace tenon::iges {

/// One step of a tree in postfix order.
struct Term {
  std::optional<Record> operand;  ///< None for an operation on the two results before it.
  csg::Operation operation = csg::Operation::unite;
};

/// The terms of a 180, which are sure to leave exactly one result.
std::vector<Term> read_terms(const Record& tree);

/// The part that a primitive, a tree or a selected component is. What only this solid uses, however often, becomes
/// nodes of its CsgTree; every other operand stays a part of its own. A bad operand counts as empty.
TranslatedPart translate_solid(const Record& solid, const Context& context);

}  // namespace tenon::iges
