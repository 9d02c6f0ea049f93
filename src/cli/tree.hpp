#pragma once

#include <cstddef>
#include <string>

#include "tenon/document.hpp"

namespace tenon::cli {

/// The assembly tree, a line for each body and instance. A part is spelt out only where it first occurs, and at most
/// `most_listed` of its bodies, and as many of its instances, are shown.
std::string tree_text(const Document& document, std::size_t most_listed);

/// Such as "dashed"; empty if it is unset.
std::string_view name_of(LineStyle::Font font);

}  // namespace tenon::cli
