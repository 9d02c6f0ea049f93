#pragma once

#include <string_view>
#include <vector>

#include "base/read_budget.hpp"

namespace tenon::glb {

inline constexpr std::size_t kVersion = 2, kHeaderBytes = 12, kChunkHeaderBytes = 8;

/// Throws an Error unless the chunks lie within the file, and its JSON is within the limits. tinygltf takes both on
/// trust. Returns each place in the content where the JSON's top level says "images".
std::vector<std::string_view> check_container(std::string_view content, std::string_view file_name, ReadBudget& budget);

}  // namespace tenon::glb
