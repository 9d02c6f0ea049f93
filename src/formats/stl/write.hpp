#pragma once

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::stl {

enum class Encoding { binary, text };

/// Writes every placement of a meshed model's triangles, in millimetres. The caller commits the file.
void write(const Model& model, OutputFile& file, Report& report, Encoding encoding = Encoding::binary);

}  // namespace tenon::stl
