// STEP (ISO 10303-21 with AP203, AP214 or AP242), through the kernel.
#pragma once

#include <string_view>

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/files.hpp"

namespace tenon::step {

bool recognizes(std::string_view content);

/// A model of Drafts.
Model read(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report);

/// Every shape of the model must be a Brep.
void write(const Model& model, const SaveOptions& options, OutputFile& file, Report& report);

}  // namespace tenon::step
