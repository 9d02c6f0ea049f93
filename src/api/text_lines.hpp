// Small text files that people write by hand.
#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

namespace tenon {

/// Gives each line in UTF-8, with plain blanks only and none at its ends, whatever the encoding and the line ends. An
/// Error from `take` gets the file's name and the line's number.
void for_each_line(const std::filesystem::path& path, const std::function<void(std::string_view)>& take);

}  // namespace tenon
