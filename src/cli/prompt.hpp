// Asking at the terminal for what the command line left out.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace tenon::cli {

/// Whether someone can be asked: standard input and standard error are both a terminal.
bool can_ask();

/// Asks until `require_good` throws no Error. No answer is an Error. A name may be given as a shell would take it, in
/// quotes or with backslashes or "~/", which is also how a terminal types a file that is dropped on it.
std::string ask_for_file(std::string_view question, const std::function<void(const std::string&)>& require_good);

}  // namespace tenon::cli
