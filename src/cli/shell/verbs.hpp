// The shell's commands. Each prints its answer; a refusal is an Error.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "cli/shell/session.hpp"

namespace tenon::cli {

struct Verb {
  std::string_view name;
  /// Such as "FILE NAME [SELECTION...]". It also says how many arguments are allowed.
  std::string_view usage;
  void (*run)(Session&, Arguments);
  std::string_view help;
};

std::span<const Verb> session_verbs();
std::span<const Verb> model_verbs();
std::span<const Verb> transfer_verbs();
std::span<const Verb> shape_verbs();

}  // namespace tenon::cli
