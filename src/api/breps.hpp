// For the writers that cannot hold a Boolean tree.
#pragma once

#include "api/registry.hpp"
#include "booleans/booleans.hpp"

namespace tenon {

/// Throws an Error if an option is out of range.
booleans::Options boolean_options(const MeshOptions& mesh, const KernelOptions& kernel);

/// Gives `write` the model with a Brep in place of every tree and every mesh.
void write_as_breps(decltype(Writer::write) write, const Model& model, const SaveOptions& options, OutputFile& file,
                    Report& report);

/// The same as a writer for the registry.
template <decltype(Writer::write) write>
void as_breps(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  write_as_breps(write, model, options, file, report);
}

/// For a writer that deals with meshes itself.
template <decltype(Writer::write) write>
void without_trees(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  (booleans::has_trees(model) ? as_breps<write> : write)(model, options, file, report);
}

}  // namespace tenon
