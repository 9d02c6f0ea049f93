#pragma once

#include <filesystem>
#include <string_view>

#include "support/specimens.hpp"

namespace tenon::test {

/// A triangle on a spline whose first span is short. Its base is nearly level, a slit runs in from its tip, and the
/// trim of its hole starts with a hook.
Brep awkward_sheet();

/// Writes the model as .3dm, and returns the report.
Report save(const Model& model, const std::filesystem::path& path);
/// Reads and heals.
Model load(std::string_view content, Report& report);

}  // namespace tenon::test
