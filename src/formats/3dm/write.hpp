#pragma once

#include "base/output_file.hpp"
#include "model/model.hpp"

namespace tenon::rhino {

/// Writes a healed model as a file of Rhino 7, in millimetres. Each part but the root is a block. The caller commits
/// the file.
void write(const Model& model, OutputFile& file, Report& report);

}  // namespace tenon::rhino
