// The typed options under dotted names, for command lines and other text.
#pragma once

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
};

struct SettingInfo {
  std::string_view key;
  std::string values;  ///< Such as "auto|faces|brep" or "MM".
  std::string_view default_value, meaning;
};

std::vector<SettingInfo> known_settings();

}  // namespace tenon
