// The typed options under dotted names, for command lines and other text. docs/settings.md lists them.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "tenon/files.hpp"

namespace tenon {

struct Settings {
  LoadOptions load;
  SaveOptions save;

  /// As in set("write.iges.brep.mode", "faces"); letter case does not matter. A wrong key or value is an Error that
  /// names the nearest right one.
  void set(std::string_view key, std::string_view value);

  /// The value in a form that set() takes; "auto" where the file or the model decides. A wrong key is an Error.
  std::string get(std::string_view key) const;

  /// Sets what a file of "key = value" lines says. An Error names the file and the line, and leaves all as it was.
  void read(const std::filesystem::path& path);
};

struct SettingInfo {
  std::string_view key;
  std::string values;  ///< Such as "auto|faces|brep" or "MM".
  std::string_view default_value, meaning;
};

std::vector<SettingInfo> known_settings();

}  // namespace tenon
