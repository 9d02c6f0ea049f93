#pragma once

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::ply {

/// Writes every placement of a meshed model's triangles as binary PLY, in millimetres. The caller commits the file.
void write(const Model& model, OutputFile& file, Report& report);

}  // namespace tenon::ply
