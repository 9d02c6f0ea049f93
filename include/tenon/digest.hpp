// A report, or the outcome of an IGES transfer, sorted and counted in the ways that people ask for.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tenon/diagnostic.hpp"
#include "tenon/iges.hpp"

namespace tenon {

/// The diagnostics of at least the given severity, in groups of one severity and code, the most severe last.
std::vector<Report> by_code(const Report& report, Severity least = Severity::warning);

/// The same in groups of one entity: those of the whole file first, then "D9" before "D11".
std::vector<Report> by_entity(const Report& report, Severity least = Severity::warning);

/// The entities of one type that became one kind of shape.
struct IgesResult {
  std::string type;                     ///< Such as "144 0".
  std::optional<IgesShape::Kind> kind;  ///< The largest that each became; none if it became nothing.
  IgesRanks entities;
};

/// Sorted by type and then by kind.
std::vector<IgesResult> results_by_type(const IgesTransfer& transfer, std::span<const IgesRank> among);

/// The faces (143, 144 and 510) that lost a hole, or that were left out because they could not be read or bounded.
/// tenon never keeps the whole surface in place of a face whose outline is lost.
IgesRanks lost_trims(const IgesTransfer& transfer);

}  // namespace tenon
