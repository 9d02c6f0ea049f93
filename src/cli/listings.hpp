// The reports on loading and transfer, which `check` and the shell share. Each has a text and a JSON form.
#pragma once

#include <span>
#include <string>

#include "cli/json_value.hpp"
#include "tenon/iges.hpp"

namespace tenon::cli {

struct Listing {
  std::string text;
  Json json = Json::list();
};

/// Each entity that has diagnostics, with them. The model, which may be null, adds ranks and types.
Listing messages_by_entity(const Report& report, Severity least, const IgesModel* model);
/// Each code with its count and first message, and at most so many of its entities.
Listing messages_by_code(const Report& report, Severity least, std::size_t most_entities, const IgesModel* model);

/// How many roots there were, how many became shapes, and how many diagnostics there are.
Listing transfer_totals(const IgesTransfer& transfer);
/// The entities counted by what they became and, if wanted, by their own type.
Listing result_counts(const IgesTransfer& transfer, std::span<const IgesRank> among, bool by_type);
/// A line for each entity that became something, and for each root, with its shapes.
Listing entity_map(const IgesTransfer& transfer, std::span<const IgesRank> among);
/// Of one entity type, or of all for zero.
Listing lost_trim_list(const IgesTransfer& transfer, int type = 0);
Listing tolerance_table(const Document& document);

/// The roots, and all else that became a shape; ascending.
IgesRanks transferred_entities(const IgesTransfer& transfer);

/// Such as "72:D143 trimmed surface (144 0)".
std::string entity_title(const IgesModel& model, IgesRank rank);
/// Such as "72:D143".
std::string rank_and_label(IgesRank rank);
/// At most so many, in lines of moderate length.
std::string ranks_text(std::span<const IgesRank> ranks, std::size_t most = -1);

}  // namespace tenon::cli
