#pragma once

#include <optional>

#include "opennurbs/read/archive.hpp"
#include "tenon/provenance.hpp"

namespace tenon::rhino {

/// All but the counts of objects. `millimetres_per_unit` overrides the file's unit.
Provenance provenance_of(const opennurbs::Archive& archive, std::optional<double> millimetres_per_unit, Report& report);

}  // namespace tenon::rhino
