#pragma once

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::threemf {

/// Writes a meshed model as 3MF, with its tree, names and colours. The caller commits the file.
void write(const Model& model, OutputFile& file, Report& report);

}  // namespace tenon::threemf
