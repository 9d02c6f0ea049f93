// Reading IGES, up to version 5.3. docs/iges.md says what becomes of each entity.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::iges {

struct ReadOptions {
  std::string file_name;                       ///< For messages.
  std::optional<double> millimetres_per_unit;  ///< Replaces the file's unit and model scale.
};

/// Whether the text (as read_input gives it) starts like an IGES file, in the fixed or the compressed form.
bool recognizes(std::string_view text);

/// The file's geometry as Drafts, in millimetres. A bad entity is left out, with an error in the report; an Error is
/// thrown only if the text is not IGES or is cut before its first parameters.
Model read(std::string_view text, const ReadOptions& options, Report& report);

}  // namespace tenon::iges
