// Reading ACIS SAT, and its dialect from Autodesk's ShapeManager. docs/sat.md says what becomes of each record.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/model.hpp"
#include "tenon/limits.hpp"

namespace tenon::sat {

struct ReadOptions {
  std::string file_name;                       ///< For messages.
  std::optional<double> millimetres_per_unit;  ///< Replaces the header's.
  ReadLimits limits{};
};

/// Whether the text (as read_input gives it) starts like a SAT file.
bool recognizes(std::string_view text);

/// The file's bodies as Drafts in millimetres. What cannot be read is left out, with an error in the report. The file
/// is also validated, and each fault is a warning whose code starts with "sat-invalid-". An Error is thrown only if
/// there is no whole record, or the file is past a limit.
Model read(std::string_view text, const ReadOptions& options, Report& report);

}  // namespace tenon::sat
