#pragma once

#include <memory>

#include "cli/command.hpp"

namespace tenon::cli {

/// The command that the words name, with its options set; or null if help or the version was asked for, and has been
/// printed. A wrong command line is an Error.
std::unique_ptr<Command> parse_arguments(int count, const char* const* words);

}  // namespace tenon::cli
