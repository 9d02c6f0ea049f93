// What is printed about an IGES model's header and entities.
#pragma once

#include <span>
#include <string>

#include "cli/json_value.hpp"
#include "tenon/iges.hpp"

namespace tenon::cli {

/// The Start and Global sections.
std::string header_text(const IgesModel& model);
Json header_json(const IgesModel& model);

/// Long lists are cut short unless `everything` is wanted.
std::string entity_text(const IgesModel& model, IgesRank rank, bool everything);
Json entity_json(const IgesModel& model, IgesRank rank);

/// A line for each: its label, rank, type and name.
std::string entity_list_text(const IgesModel& model, std::span<const IgesRank> entities);
Json entity_list_json(const IgesModel& model, std::span<const IgesRank> entities);

/// A line for each type and form.
std::string types_text(const IgesModel& model, std::span<const IgesRank> entities);
Json types_json(const IgesModel& model, std::span<const IgesRank> entities);

std::string counts_text(std::span<const IgesCount> counts);
Json counts_json(std::span<const IgesCount> counts);

}  // namespace tenon::cli
