// Writing a Model as a BRL-CAD database of version 5. docs/brlcad.md says what each thing becomes.
#pragma once

#include <optional>

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::brlcad {

struct WriteOptions {
  bool normal_form = false;     ///< In no combination does a union stand below another operator.
  bool classic_sweeps = false;  ///< Revolutions become stacks of cones, and extrusions facets.
  /// How far a classic sweep may be from the exact one, in the root's millimetres. The default is a two-thousandth of
  /// the sweep's diagonal.
  std::optional<double> chord;
};

/// Writes a healed model; the caller commits the file. What BRL-CAD cannot hold is approximated or left out, and
/// reported. A model with no face and no solid is an Error.
void write(const Model& model, const WriteOptions& options, OutputFile& file, Report& report);

}  // namespace tenon::brlcad
