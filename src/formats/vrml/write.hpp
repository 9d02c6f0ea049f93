#pragma once

#include "base/output_file.hpp"
#include "model/model.hpp"

namespace tenon::vrml {

/// VRML97 in metres, from a model of meshes. A part that is placed again is a USE.
void write(const Model& model, OutputFile& file, Report& report);

}  // namespace tenon::vrml
