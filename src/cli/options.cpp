#include "cli/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace tenon::cli {

void Options::text(std::string_view name, std::string_view placeholder, std::string& text, std::string_view help,
                   Need need) {
  const auto take = [&text](const std::string& given) { text = given; };
  value(name, placeholder, take, help, need);
}

void Options::flag(std::string_view name, bool& given, std::string_view help) {
  const auto act = [&given] { given = true; };
  action(name, act, help);
}

void Options::setting(std::string_view name, std::string_view key, Settings& settings) {
  const std::vector<SettingInfo> known = known_settings();
  const SettingInfo& info = *std::ranges::find(known, key, &SettingInfo::key);
  const auto take = [&settings, name, key](const std::string& given) {
    try {
      settings.set(key, given);
    } catch (const Error& refusal) {
      throw Error(std::string(name) + std::string(refusal.what()).substr(key.size()));
    }
  };
  const bool long_list = info.values.size() > 16;
  value(name, long_list ? "NAME" : info.values, take,
        fmt::format("{}\nDefault: {}.{}", info.meaning, info.default_value,
                    long_list ? " One of " + info.values + "." : ""));
}

}  // namespace tenon::cli
