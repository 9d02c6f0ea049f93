#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/json_value.hpp"

namespace tenon::cli {
namespace {

/// As a settings file needs it.
std::string quoted_if_need_be(const std::string& value) {
  if (!value.empty() && value.find_first_of(" #;\"'") == std::string::npos) return value;
  const char quote = value.find('"') == std::string::npos ? '"' : '\'';
  return quote + value + quote;
}

class ListSettings : public Command {
  void declare_own(Options& options) override {
    options.text("WORD", "", word_, "List only the settings whose keys hold this.");
    options.footer("The text is itself a file for --config.");
  }

  Report run() override {
    for (char& letter : word_) {
      if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
    }
    std::vector<SettingInfo> listed = known_settings();
    std::erase_if(listed, [&](const SettingInfo& info) { return info.key.find(word_) == std::string_view::npos; });
    if (listed.empty()) settings_.get(word_);  // Its refusal names the nearest key.
    print(json_ ? json_of(listed).line() : text_of(listed));
    return {};
  }

  std::string text_of(const std::vector<SettingInfo>& listed) const {
    std::string text;
    for (const SettingInfo& info : listed) {
      text += fmt::format("{}# {}\n# {}; default: {}\n{} = {}\n", text.empty() ? "" : "\n", info.meaning, info.values,
                          info.default_value, info.key, quoted_if_need_be(settings_.get(info.key)));
    }
    return text;
  }

  Json json_of(const std::vector<SettingInfo>& listed) const {
    const auto row = [&](const SettingInfo& info) {
      return Json::object({{"key", info.key},
                           {"value", settings_.get(info.key)},
                           {"default", info.default_value},
                           {"values", info.values},
                           {"meaning", info.meaning}});
    };
    return Json::object({{"settings", Json::list(listed, row)}});
  }

  std::string word_;
};

}  // namespace

std::unique_ptr<Command> make_settings() { return std::make_unique<ListSettings>(); }

}  // namespace tenon::cli
