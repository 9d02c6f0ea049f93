// Reading BRL-CAD databases of version 5. docs/brlcad.md says what becomes of each object.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/limits.hpp"

namespace tenon::brlcad {

struct ReadOptions {
  std::string file_name;                       ///< For messages.
  std::optional<double> millimetres_per_unit;  ///< A database is in millimetres, whatever unit it is edited in.
  ReadLimits limits{};
};

/// Whether the bytes start like a database of any version.
bool recognizes(std::string_view bytes);

/// Every object that is neither hidden nor a member of another. A bad object is left out, with an error in the report;
/// an Error is thrown only if the version is not 5, if no object can be found, or past a limit.
Model read(std::string_view bytes, const ReadOptions& options, Report& report);

}  // namespace tenon::brlcad
