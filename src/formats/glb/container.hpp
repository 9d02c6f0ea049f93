#pragma once

#include <string_view>

#include "base/read_budget.hpp"

namespace tenon::glb {

/// Throws an Error unless the chunks lie within the file, and its JSON is within the limits. tinygltf takes both on
/// trust.
void check_container(std::string_view content, std::string_view file_name, ReadBudget& budget);

}  // namespace tenon::glb
