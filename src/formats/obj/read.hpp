#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/limits.hpp"

namespace tenon::obj {

struct ReadOptions {
  std::string file_name;
  double millimetres_per_unit = 1;
  std::vector<std::filesystem::path> library{};  ///< Where material files may lie; the input's own folder first.
  bool anywhere = false;                         ///< They may also lie elsewhere.
  ReadLimits limits{};
};

/// OBJ has no signature, so ask the other formats first.
bool recognizes(std::string_view content);

/// One part, with a set of facets for each object and group, and the lines and points. A bad statement is left out,
/// with an error in the report; an Error is thrown if that leaves nothing.
Model read(std::string_view content, const ReadOptions& options, Report& report);

}  // namespace tenon::obj
