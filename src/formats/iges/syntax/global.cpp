#include "iges/syntax/global.hpp"

#include "base/text.hpp"

namespace tenon::iges {
namespace {

DataLine as_line(std::string_view text) { return {text.data(), static_cast<std::uint32_t>(text.size())}; }

/// Takes a delimiter's own field, "1Hc" or nothing, off the front of the text.
void take_delimiter_field(std::string_view& text, char& delimiter) {
  text = trimmed(text);
  if (text.size() < 3 || !(text.starts_with("1H") || text.starts_with("1h"))) return;
  delimiter = text[2];
  text = trimmed(text.substr(3));
}

}  // namespace

std::string Global::text(Number field) const {
  return static_cast<std::size_t>(field) <= fields.size() ? to_utf8(trimmed(fields[field - 1].text)) : "";
}

std::optional<double> Global::number(Number field) const {
  const std::string written = text(field);
  if (written.empty()) return {};
  const DataLine line = as_line(written);
  try {
    return Parameters({&line, 1}, {}, 0).real();
  } catch (const BadEntity&) {
    return {};
  }
}

Global parse_global(std::string_view text) {
  Global global;
  auto& [parameter, record] = global.delimiters;
  for (char* delimiter : {&parameter, &record}) {
    take_delimiter_field(text, *delimiter);
    if (text.starts_with(parameter)) text.remove_prefix(1);
    global.fields.push_back({std::string(1, *delimiter), true});
  }
  const DataLine line = as_line(text);
  Parameters rest({&line, 1}, global.delimiters, 0);
  while (!rest.ended()) global.fields.push_back(rest.field());
  global.miscounted_strings = rest.miscounted_strings();
  return global;
}

}  // namespace tenon::iges
