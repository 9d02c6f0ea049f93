#pragma once

#include <optional>
#include <string_view>

#include "model/model.hpp"
#include "tenon/limits.hpp"

namespace tenon::rhino {

bool recognizes(std::string_view content);

/// Reads a file of Rhino 2 or later into Drafts; each block that is placed is a part. A damaged object is an error in
/// the report, and any other damage an Error. `millimetres_per_unit` overrides the file's unit.
Model read(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
           const ReadLimits& limits, Report& report);

}  // namespace tenon::rhino
