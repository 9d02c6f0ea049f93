#include "vrml/write/names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/report.hpp"
#include "base/text.hpp"
#include "vrml/syntax/notes.hpp"

namespace tenon::vrml {

namespace {

std::string allowed(const std::string& name) {
  constexpr std::string_view kKeywords[] = {"DEF",     "EXTERNPROTO", "FALSE",        "IS",   "NULL",
                                            "PROTO",   "ROUTE",       "TO",           "TRUE", "USE",
                                            "eventIn", "eventOut",    "exposedField", "field"};
  constexpr std::string_view kForbidden = " \"#',.[\\]{}", kForbiddenFirst = "+-0123456789";
  std::string word = to_utf8(name);
  std::ranges::replace_if(
      word, [&](char letter) { return kForbidden.find(letter) != std::string_view::npos; }, '_');
  if (word.find_first_of(kForbiddenFirst) == 0) word.insert(0, "_");
  // A name like "_12" is one that is made up for a USE.
  const bool looks_made_up = word.starts_with('_') && word.find_first_not_of("0123456789", 1) == std::string::npos;
  if (looks_made_up || std::ranges::count(kKeywords, word) > 0) word += '_';
  return word;
}

}  // namespace

std::string Names::spelled(const std::string& name, const std::set<std::string>& taken) {
  const std::string word = allowed(name);
  std::string unique = word;
  while (unique.empty() || taken.contains(unique)) unique = fmt::format("{}_{}", word, ++numbers_[word] + 1);
  all_.insert(unique);
  if (!name.empty() && unique != name) changed_.emplace(name, unique);
  return unique;
}

std::string Names::handle(const std::string& name) { return *handles_.insert(spelled(name, all_)).first; }

std::string Names::label(const std::string& name) { return name.empty() ? "" : "DEF " + spelled(name, handles_) + " "; }

void Names::report_changes(Report& report) const {
  if (changed_.empty()) return;
  const auto& [name, word] = *changed_.begin();
  inform(report, "vrml-names-changed", {},
         fmt::format("names that VRML does not allow or a USE would mistake ({}) were changed, as {} became {}",
                     changed_.size(), excerpt(name), excerpt(word)));
}

std::string as_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : to_utf8(text)) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter;
  }
  return quoted + '"';
}

}  // namespace tenon::vrml
