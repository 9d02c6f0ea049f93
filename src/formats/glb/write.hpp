#pragma once

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::glb {

/// Writes a meshed model as binary glTF 2.0, in metres with y up, with its tree, names and colours. The caller commits
/// the file.
void write(const Model& model, OutputFile& file, Report& report);

}  // namespace tenon::glb
