#pragma once

#include <memory>
#include <span>

#include "cli/command.hpp"

namespace tenon::cli {

struct CommandEntry {
  const char* name;
  std::unique_ptr<Command> (*make)();
  const char* help;
};

/// In the order of the help.
std::span<const CommandEntry> commands();

}  // namespace tenon::cli
