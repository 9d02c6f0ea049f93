// What a file says about itself, and the account of what became of its entities.
#pragma once

#include <optional>

#include "iges/read/selection.hpp"
#include "model/model.hpp"

namespace tenon::iges {

/// The header, with the unit and the model scale combined, unless `millimetres_per_unit` replaces them.
Provenance read_provenance(const File& file, std::optional<double> millimetres_per_unit, Report& report);

/// Counts the entities by type, and reports once for each type those that were passed over or have no meaning here.
/// `lost` are those that failed, and have been reported.
std::vector<Provenance::EntityCount> take_census(const File& file, const Selection& selection,
                                                 const std::vector<bool>& lost, Report& report);

}  // namespace tenon::iges
