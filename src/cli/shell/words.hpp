#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tenon::cli {

using Words = std::vector<std::string>;

/// The commands on a line, as Tcl would split them but with nothing substituted: blanks part words, ";" parts commands,
/// "..." and {...} quote, a backslash keeps the next blank, quote or ";", and "#" in place of a command starts a
/// comment. An open quote is an Error.
std::vector<Words> split_commands(std::string_view line);

}  // namespace tenon::cli
