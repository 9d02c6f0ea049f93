// Standard output and standard error.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "tenon/diagnostic.hpp"

namespace tenon::cli {

/// To standard output. Failing to write there is an Error, so that a full disk does not pass for success.
void print(std::string_view text);
/// To standard error.
void complain(std::string_view text);
/// Shows one line at the foot of standard error, if that is a terminal, until anything else is shown or printed.
void show_status(std::string_view line);

/// Such as "1 face" or "12 faces".
std::string counted(std::uint64_t count, std::string_view noun);

/// One line for each diagnostic of at least the given severity, the most severe last, each starting with the file's
/// name. Beyond `most_alike` of one code, the rest are counted in one line.
std::string folded(const Report& report, std::string_view file_name, Severity least, std::size_t most_alike);

}  // namespace tenon::cli
