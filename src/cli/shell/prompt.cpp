#include "cli/shell/prompt.hpp"

#include <editline/readline.h>
#include <fmt/core.h>

#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <memory>

#include "cli/console.hpp"
#include "cli/shell/interpreter.hpp"

namespace tenon::cli {
namespace {

constexpr int kHistoryLines = 1000;

/// Empty if the user has no home.
std::filesystem::path history_file() {
  const char* const state = std::getenv("XDG_STATE_HOME");
  const char* const home = std::getenv("HOME");
  if (state != nullptr && *state != 0) return std::filesystem::path(state) / "tenon/history";
  return home != nullptr ? std::filesystem::path(home) / ".local/state/tenon/history" : "";
}

/// The command, of those that start with `start`, that has `skipped` before it. The line editor frees it.
char* nth_command(const char* start, int skipped) {
  for (const Verb* verb : all_verbs()) {
    if (verb->name.starts_with(start) && skipped-- == 0) return strndup(verb->name.data(), verb->name.size());
  }
  return nullptr;
}

/// After the first word, null leaves the line editor to complete file names.
char** completions(const char* start, int column, int /*end*/) {
  return column == 0 ? rl_completion_matches(start, nth_command) : nullptr;
}

}  // namespace

void converse(Session& session) {
  const std::filesystem::path history = history_file();
  std::error_code history_is_a_courtesy;
  create_directories(history.parent_path(), history_is_a_courtesy);
  rl_attempted_completion_function = completions;
  using_history();
  stifle_history(kHistoryLines);
  read_history(history.c_str());
  print("'help' lists the commands; 'exit' or Ctrl-D leaves.\n");
  while (!session.finished) {
    const std::unique_ptr<char, void (*)(void*)> line(readline("tenon> "), std::free);
    if (!line) return print("\n");
    if (*line == 0) continue;
    add_history(line.get());
    write_history(history.c_str());
    try {
      run_line(session, line.get());
    } catch (const Error& refusal) {
      complain(fmt::format("{}\n", refusal.what()));
    }
  }
}

}  // namespace tenon::cli
