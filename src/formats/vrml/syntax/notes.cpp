#include "vrml/syntax/notes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"

namespace tenon::vrml {

void Notes::add(Severity severity, std::string_view code, const Source& source, const std::string& message) {
  constexpr std::size_t kMostMessages = 50;
  std::map<std::string, std::size_t>& known = positions_[code];
  const bool has_room = known.size() < kMostMessages || known.contains(message);
  const auto [place, is_new] = known.try_emplace(has_room ? message : "there are more of this kind", entries_.size());
  if (is_new) {
    entries_.push_back({{severity, std::string(code), source.label(), place->first, {}}});
    return;
  }
  Entry& entry = entries_[place->second];
  entry.first.severity = std::max(entry.first.severity, severity);
  ++entry.repeats;
}

Report Notes::report() const {
  Report report;
  for (const Entry& entry : entries_) {
    report.push_back(entry.first);
    if (entry.repeats > 0) report.back().message += fmt::format(" ({} times)", entry.repeats + 1);
  }
  return report;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  if (text.size() <= kLongest) return "'" + to_utf8(text) + "'";
  std::size_t size = kLongest;
  while (size > 0 && (text[size] & 0xC0) == 0x80) --size;  // not within a letter
  return "'" + to_utf8(text.substr(0, size)) + "...'";
}

}  // namespace tenon::vrml
