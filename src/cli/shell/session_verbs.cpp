// The commands about the shell itself.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cli/console.hpp"
#include "cli/shell/interpreter.hpp"
#include "cli/sources.hpp"

namespace tenon::cli {
namespace {

void help(Session& /*session*/, Arguments arguments) {
  for (const Verb* verb : arguments.empty() ? all_verbs() : std::vector{&verb_named(arguments[0])}) {
    const std::string_view text = arguments.empty() ? verb->help.substr(0, verb->help.find('\n')) : verb->help;
    print(fmt::format("{:<38} {}\n", fmt::format("{} {}", verb->name, verb->usage), text));
  }
}

void param(Session& session, Arguments arguments) {
  Settings& settings = session.settings;
  if (arguments.size() > 1) settings.set(arguments[0], joined(arguments.subspan(1)));
  if (!arguments.empty()) print(fmt::format("{} = {}\n", arguments[0], settings.get(arguments[0])));
  for (const SettingInfo& info : known_settings()) {
    if (arguments.empty()) print(fmt::format("{} = {}\n", info.key, settings.get(info.key)));
    if (arguments.size() == 1 && arguments[0] == info.key) {
      print(fmt::format("    {}\n    Values: {}. Default: {}.\n", info.meaning, info.values, info.default_value));
    }
  }
}

void xtrace(Session& session, Arguments arguments) {
  Trace& trace = session.trace;
  for (const std::string& word : arguments) {
    if (word.find_first_not_of("0123456789") == std::string::npos) {
      trace.level = parse_trace_level("xtrace", word);
    } else {
      const std::string log = word == "." ? "" : word;
      require_separate_log(log, session.files_read);
      if (session.loaded) require_separate_log(log, sources_at_risk(*session.loaded, session.settings.load, log));
      trace.send_to(log);
    }
  }
  print(
      fmt::format("level {}, to {}\n", trace.level, trace.file_name().empty() ? "standard error" : trace.file_name()));
}

void directory(Session& session, Arguments /*arguments*/) {
  for (const auto& [name, shape] : session.shapes) print(name + '\n');
}

void xinit(Session& /*session*/, Arguments arguments) {
  if (arguments[0] != "IGES" && arguments[0] != "iges") throw Error("the shell's models are IGES only");
}

}  // namespace

std::span<const Verb> session_verbs() {
  static constexpr auto kVerbs = std::to_array<Verb>({
      {"help", "[COMMAND]", help, "List the commands, or explain one."},
      {"param", "[NAME] [VALUE...]", param, "List the settings, explain one, or set it."},
      {"xtrace", "[LEVEL] [FILE]", xtrace,
       "Show or set how much is said of the work, and where.\nLevels run from 0 to 9; the file '.' is standard error."},
      {"directory", "", directory, "List the shapes."},
      {"source", "FILE", [](Session& session, Arguments words) { run_script(session, words[0]); }, "Run a script."},
      {"puts", "TEXT...", [](Session&, Arguments words) { print(joined(words) + '\n'); }, "Print a line."},
      {"pload", "[NAME...]", [](Session&, Arguments) {}, "Accepted for DRAW's scripts; there is nothing to load."},
      {"xinit", "IGES", xinit, "Accepted for DRAW's scripts; IGES is already chosen."},
      {"exit", "", [](Session& session, Arguments) { session.finished = true; }, "Leave."},
  });
  return kVerbs;
}

}  // namespace tenon::cli
