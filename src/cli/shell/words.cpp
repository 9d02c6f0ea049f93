#include "cli/shell/words.hpp"

#include <fmt/core.h>

#include "tenon/diagnostic.hpp"

namespace tenon::cli {
namespace {

constexpr std::string_view kWordEnds = " \t\r\n;";

bool is_one_of(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

std::string take_word(std::string_view& rest) {
  const char opener = is_one_of(rest.front(), "\"{") ? rest.front() : '\0';
  const char closer = opener == '{' ? '}' : '"';
  std::string word;
  int depth = 1;
  std::size_t at = opener != 0 ? 1 : 0;
  for (; at < rest.size(); ++at) {
    if (rest[at] == '\\' && opener != '{' && at + 1 < rest.size() && is_one_of(rest[at + 1], " \";\\{}")) {
      ++at;
    } else if (opener == 0 ? is_one_of(rest[at], kWordEnds) : rest[at] == closer && --depth == 0) {
      break;
    } else if (opener == '{' && rest[at] == '{') {
      ++depth;
    }
    word += rest[at];
  }
  if (opener != 0 && at++ == rest.size()) throw Error(fmt::format("a closing {} is missing", closer));
  rest.remove_prefix(at);
  return word;
}

}  // namespace

std::vector<Words> split_commands(std::string_view line) {
  std::vector<Words> commands;
  bool between_commands = true;
  while (!line.empty()) {
    if (between_commands && line.front() == '#') break;
    if (is_one_of(line.front(), kWordEnds)) {
      between_commands |= line.front() == ';';
      line.remove_prefix(1);
      continue;
    }
    if (between_commands) commands.emplace_back();
    between_commands = false;
    commands.back().push_back(take_word(line));
  }
  return commands;
}

}  // namespace tenon::cli
