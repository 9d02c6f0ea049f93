// Repair steps by name, and the resource files in which Open CASCADE's users define sequences of them.
#pragma once

#include <vector>

#include "tenon/diagnostic.hpp"
#include "tenon/healing.hpp"

namespace tenon {

enum class Transfer { reading, writing };

/// The steps that a sequence stands for. A resource file that is missing or faulty, or a name that is no sequence and
/// no step, is an Error; a parameter that tenon has no use for is a warning.
std::vector<RepairStep> steps_of(const RepairSequence& sequence, Transfer transfer, Report& report);

}  // namespace tenon
