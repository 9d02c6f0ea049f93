#include "cli/shell/interpreter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "cli/shell/words.hpp"
#include "cli/sources.hpp"

namespace tenon::cli {
namespace {

constexpr int kMostOpenScripts = 32;

bool fits(std::string_view usage, std::size_t count) {
  const std::vector<Words> parsed = split_commands(usage);
  const Words wanted = parsed.empty() ? Words() : parsed.front();
  const auto least = std::ranges::count_if(wanted, [](const std::string& word) { return word.front() != '['; });
  return count >= static_cast<std::size_t>(least) &&
         (count <= wanted.size() || usage.find("...") != std::string_view::npos);
}

}  // namespace

std::vector<const Verb*> all_verbs() {
  std::vector<const Verb*> all;
  for (const std::span<const Verb> group : {session_verbs(), model_verbs(), transfer_verbs(), shape_verbs()}) {
    for (const Verb& verb : group) all.push_back(&verb);
  }
  return all;
}

const Verb& verb_named(std::string_view name) {
  std::string alike;
  for (const Verb* verb : all_verbs()) {
    if (verb->name == name) return *verb;
    if (verb->name.substr(0, 3) == name.substr(0, 3))
      alike += fmt::format("{}{}", alike.empty() ? "" : ", ", verb->name);
  }
  throw Error(
      fmt::format("there is no command '{}'; {}", name, alike.empty() ? "'help' lists them" : "there is " + alike));
}

void run_line(Session& session, std::string_view line) {
  for (const Words& words : split_commands(line)) {
    if (session.finished) return;
    const Verb& verb = verb_named(words.front());
    if (!fits(verb.usage, words.size() - 1)) throw Error(fmt::format("usage: {} {}", verb.name, verb.usage));
    verb.run(session, std::span(words).subspan(1));
  }
}

void run_script(Session& session, std::istream& script, std::string_view name) {
  std::string line;
  for (std::size_t number = 1; !session.finished && std::getline(script, line); ++number) {
    if (number == 1 && line.starts_with("\xEF\xBB\xBF")) line.erase(0, 3);
    try {
      run_line(session, line);
    } catch (const LogIsInput&) {
      throw;
    } catch (const Error& refusal) {
      throw Error(fmt::format("{}: line {}: {}", name, number, refusal.what()));
    }
  }
  if (script.bad()) throw Error(fmt::format("{}: cannot read it: {}", name, std::generic_category().message(errno)));
}

void run_script(Session& session, const std::string& file_name) {
  session.will_read(file_name);
  std::ifstream script(file_name, std::ios::binary);
  if (!script) throw Error(fmt::format("{}: cannot read it: {}", file_name, std::generic_category().message(errno)));
  if (session.open_scripts == kMostOpenScripts)
    throw Error(fmt::format("scripts are nested over {} deep", kMostOpenScripts));
  struct Closer {
    int& open;
    ~Closer() { --open; }
  } const closer{++session.open_scripts};
  run_script(session, script, file_name);
}

}  // namespace tenon::cli
