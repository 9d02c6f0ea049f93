// An independent judge of healed geometry and topology, against the contract in model/brep.hpp.
#pragma once

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::analyze {

/// The findings on every Brep of the model, each part judged once and in its own coordinates, and then the statistics
/// of the tolerances. A broken contract is an error; an open sheet is a warning. Where one code has many findings,
/// the largest are listed and the rest are counted.
Report validate(const Model& model);

}  // namespace tenon::analyze
