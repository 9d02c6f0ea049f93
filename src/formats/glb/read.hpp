#pragma once

#include <optional>
#include <string_view>

#include "model/model.hpp"
#include "tenon/limits.hpp"

namespace tenon::glb {

bool recognizes(std::string_view content);

/// Reads the default scene of a binary glTF 2.0 file as facets, turned so that z is up. Nodes that hold the same things
/// in the same places become one part. The unit is the metre unless one is given. No other file is opened.
Model read(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
           const ReadLimits& limits, Report& report);

}  // namespace tenon::glb
