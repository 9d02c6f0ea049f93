// The language of selections, which docs/iges-model.md describes.
#pragma once

#include <optional>
#include <string_view>

#include "iges/model/catalog.hpp"
#include "model/model.hpp"
#include "tenon/iges.hpp"

namespace tenon {

/// Of "6", "#6" or "D11"; zero if the text is none of those.
IgesRank parse_rank(std::string_view text);

/// Ascending. A mistake in the expression is an Error that starts with `file_name`.
iges::Indices select_entities(const iges::Catalog& catalog, std::string_view expression, std::string_view file_name,
                              const std::optional<iges::Indices>& among = {});

/// What iges::read() gives for options.select. It is an Error if that matches nothing.
Model read_selected(std::string_view text, std::string_view file_name, const LoadOptions& options, Report& report);

}  // namespace tenon
