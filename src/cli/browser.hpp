// Showing a page to the user.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace tenon::cli {

/// Starts the program that $BROWSER names, or else the desktop's own, and leaves it running. Returns why not, if there
/// is no display or the program fails at once.
std::optional<std::string> open_in_browser(const std::filesystem::path& page);

}  // namespace tenon::cli
