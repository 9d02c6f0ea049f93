#pragma once

#include "comparison/capacity.hpp"
#include "model/model.hpp"
#include "tenon/compare.hpp"

namespace tenon::comparison {

/// Compares two healed models in what the capacities of both can hold. It leaves the file names empty.
Comparison compare(const Model& first, const Terms& first_terms, const Model& second, const Terms& second_terms,
                   const CompareOptions& options);

/// Puts the differences in order, keeps ten of each aspect, and gives the verdict.
void conclude(Comparison& comparison);

}  // namespace tenon::comparison
