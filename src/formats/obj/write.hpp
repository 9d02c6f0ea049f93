#pragma once

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::obj {

/// Writes every placement of a meshed model as Wavefront OBJ, in millimetres. The caller commits the file. Colours,
/// if there are any, go to a .mtl file beside it, which is committed here as the last step.
void write(const Model& model, OutputFile& file, Report& report);

}  // namespace tenon::obj
