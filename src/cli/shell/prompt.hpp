#pragma once

#include "cli/shell/session.hpp"

namespace tenon::cli {

/// Runs what is typed on the terminal, with line editing, completion and a history that outlasts the process. A refusal
/// is printed and does not end it.
void converse(Session& session);

}  // namespace tenon::cli
