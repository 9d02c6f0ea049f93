#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "tenon/limits.hpp"

namespace tenon::vrml {

struct ReadOptions {
  std::string file_name;                         ///< For messages, and to know the file again if it is referred to.
  std::optional<double> millimetres_per_unit{};  ///< In place of metres, for every file.
  std::vector<std::filesystem::path> folders{};  ///< Where referenced files may lie, as for a Library.
  bool anywhere = false;                         ///< References may lead out of the folders.
  ReadLimits limits{};
};

}  // namespace tenon::vrml
