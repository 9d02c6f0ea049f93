// Writing a Model as IGES 5.3.
#pragma once

#include <chrono>
#include <optional>

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::iges {

/// The entities that faces become.
enum class BrepMode {
  automatic,  ///< B-rep entities for solids, trimmed surfaces for sheets.
  faces,      ///< Trimmed surfaces (144), in one group for each body.
  brep,       ///< Solids (186) and open shells (514).
};

struct WriteOptions {
  BrepMode mode = BrepMode::automatic;
  /// The date in the header, which is all that differs between two runs. The default is the present.
  std::optional<std::chrono::sys_seconds> date;
};

/// Writes a healed model; the caller commits the file. What IGES cannot hold is approximated or left out, and reported.
void write(const Model& model, const WriteOptions& options, OutputFile& file, Report& report);

}  // namespace tenon::iges
