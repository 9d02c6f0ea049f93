#include "cli/prompt.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "cli/console.hpp"

namespace tenon::cli {
namespace {

/// Without blanks at either end.
std::string read_answer() {
  std::string line;
  int next = 0;
  while ((next = std::getchar()) != EOF && next != '\n') line += static_cast<char>(next);
  if (next == EOF) complain("\n");
  line.erase(line.find_last_not_of(" \t\r") + 1);
  return line.erase(0, line.find_first_not_of(" \t"));
}

/// A quote that is never closed is part of the name, as in "Bob's.igs".
std::string unquoted(const std::string& typed) {
  std::string name;
  for (std::size_t i = 0; i < typed.size(); ++i) {
    const bool is_quote = typed[i] == '\'' || typed[i] == '"';
    if (const std::size_t close = is_quote ? typed.find(typed[i], i + 1) : std::string::npos; close < typed.size()) {
      name += typed.substr(i + 1, close - i - 1);
      i = close;
    } else {
      name += typed[i] == '\\' && i + 1 < typed.size() ? typed[++i] : typed[i];
    }
  }
  return name;
}

std::string file_named(const std::string& typed) {
  if (std::error_code unreadable; std::filesystem::exists(typed, unreadable)) return typed;
  const char* home = std::getenv("HOME");
  return typed.starts_with("~/") && home != nullptr ? home + unquoted(typed.substr(1)) : unquoted(typed);
}

}  // namespace

bool can_ask() { return isatty(STDIN_FILENO) == 1 && isatty(STDERR_FILENO) == 1; }

std::string ask_for_file(std::string_view question, const std::function<void(const std::string&)>& require_good) {
  while (true) {
    complain(fmt::format("{}: ", question));
    std::string name = file_named(read_answer());
    if (name.empty()) throw Error("no file was named");
    try {
      require_good(name);
      return name;
    } catch (const Error& mistake) {
      complain(fmt::format("{}\n", mistake.what()));
    }
  }
}

}  // namespace tenon::cli
