// The steps round a reader, which load() and IgesModel::transfer() share.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "model/model.hpp"
#include "tenon/files.hpp"

namespace tenon {

/// Where a file really lies; empty for a pipe.
std::filesystem::path folder_of(const std::filesystem::path& file);

/// With the folder, unless it is empty, first in the library.
LoadOptions with_folder(LoadOptions options, const std::filesystem::path& folder);

/// Throws Error for an option that is out of range.
void require_valid(const LoadOptions& options);

/// What a reader made, healed. `resolution` is the one that the file states, in its own unit.
Loaded finished(Model model, std::string_view file_name, const LoadOptions& options, std::optional<double> resolution,
                Report report);

}  // namespace tenon
