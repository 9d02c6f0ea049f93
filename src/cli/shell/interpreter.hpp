#pragma once

#include <istream>
#include <string>
#include <string_view>
#include <vector>

#include "cli/shell/verbs.hpp"

namespace tenon::cli {

/// In the order of the help.
std::vector<const Verb*> all_verbs();
/// An Error names those that start alike.
const Verb& verb_named(std::string_view name);

void run_line(Session& session, std::string_view line);
/// Stops at the first refusal, with an Error that names the script and the line.
void run_script(Session& session, std::istream& script, std::string_view name);
void run_script(Session& session, const std::string& file_name);

}  // namespace tenon::cli
