#pragma once

#include "base/read_budget.hpp"
#include "model/model.hpp"

namespace tenon {

/// Throws LimitExceeded if parts nest too deeply, as instances or as operands, or if the root places too many in all.
void require_tree_within(const ReadBudget& budget, const Model& model);

}  // namespace tenon
