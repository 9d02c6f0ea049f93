// Settings files, in the forms that people write them in: INI, resource files, and lines of a console script.
#include <fmt/core.h>

#include <utility>

#include "api/text_lines.hpp"
#include "api/words.hpp"
#include "base/text.hpp"
#include "tenon/settings.hpp"

namespace tenon {
namespace {

/// Word processors and web pages curl the quotes.
constexpr std::pair<std::string_view, std::string_view> kQuotes[] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}};

bool is_comment(std::string_view text) {
  return text.empty() || text.starts_with("//") || std::string_view("#;!").find(text[0]) != std::string_view::npos;
}

/// Without its quotes, or else without the comment after it, which starts with a # or a ; behind a blank.
std::string_view value_in(std::string_view rest) {
  for (const auto& [open, close] : kQuotes) {
    if (!rest.starts_with(open)) continue;
    for (std::size_t end = rest.find(close, open.size()); end != std::string_view::npos;
         end = rest.find(close, end + 1)) {
      if (is_comment(trimmed(rest.substr(end + close.size())))) return rest.substr(open.size(), end - open.size());
    }
    throw Error("the value has no closing quote at its end");
  }
  return trimmed(rest.substr(0, std::min(rest.find(" #"), rest.find(" ;"))));
}

class SettingsReader {
 public:
  SettingsReader(Settings& settings, std::filesystem::path folder) : settings_(settings), folder_(std::move(folder)) {}

  void read(std::string_view line) {
    if (is_comment(line)) return;
    if (line.starts_with('{')) throw Error("this looks like JSON, but a settings file has lines of 'key = value'");
    if (line.starts_with('[')) return enter_section(line);
    if (lower_case(line.substr(0, 6)) == "param ") line = trimmed(line.substr(6));

    const std::string_view key = line.substr(0, line.find_first_of(" =:"));
    std::string_view rest = trimmed(line.substr(key.size()));
    if (key.empty() || is_comment(rest)) throw Error(fmt::format("expected 'key = value', not '{:.60}'", line));
    if (rest[0] == '=' || rest[0] == ':') rest = trimmed(rest.substr(1));
    set(section_ + lower_case(key), value_in(rest));
  }

 private:
  void enter_section(std::string_view line) {
    const std::size_t end = line.find(']');
    if (end == std::string_view::npos || !is_comment(trimmed(line.substr(end + 1)))) {
      throw Error(fmt::format("expected a section such as '[write.iges]', not '{:.60}'", line));
    }
    section_ = lower_case(trimmed(line.substr(1, end - 1)));
    if (!section_.empty()) section_ += '.';
  }

  /// A resource file is first looked for beside the file that names it.
  void set(const std::string& key, std::string_view value) {
    std::error_code missing;
    const bool beside = key.ends_with(".resource.name") && std::filesystem::is_regular_file(folder_ / value, missing);
    settings_.set(key, beside ? (folder_ / value).string() : std::string(value));
  }

  Settings& settings_;
  std::filesystem::path folder_;
  std::string section_;  ///< What stands before each key.
};

}  // namespace

void Settings::read(const std::filesystem::path& path) {
  Settings changed = *this;
  SettingsReader reader(changed, path.parent_path());
  for_each_line(path, [&](std::string_view line) { reader.read(line); });
  *this = std::move(changed);
}

}  // namespace tenon
