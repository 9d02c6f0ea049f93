#pragma once

#include <optional>
#include <string_view>

#include "model/model.hpp"
#include "tenon/limits.hpp"

namespace tenon::ply {

bool recognizes(std::string_view content);

/// Reads text or binary PLY as one part: faces as facets, edges as wires, and the vertices as points if there are
/// neither. A file that is cut short is refused.
Model read(std::string_view content, std::string_view file_name, std::optional<double> millimetres_per_unit,
           const ReadLimits& limits, Report& report);

}  // namespace tenon::ply
