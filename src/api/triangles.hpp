#pragma once

#include "model/model.hpp"
#include "tenon/files.hpp"

namespace tenon {

/// The same tree with a TriangleMesh for each shape that can have one, Booleans included. Throws Error if an
/// option is out of range.
Model triangles_of(const Model& model, const MeshOptions& options, Report& report, const KernelOptions& kernel = {});

}  // namespace tenon
