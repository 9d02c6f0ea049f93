#pragma once

#include <optional>
#include <string_view>

#include "model/model.hpp"
#include "tenon/limits.hpp"

namespace tenon::threemf {

bool recognizes(std::string_view content);

/// Reads what a 3MF file builds, each object as a part of facets or of instances. A damaged file is refused.
Model read(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
           const ReadLimits& limits, Report& report);

}  // namespace tenon::threemf
