// FNES, the form in which EUCLID and STRIM exchanged IGES: a banner, and the fixed form with every line scrambled.
#pragma once

#include <string>
#include <string_view>

namespace tenon::iges {

/// Whether the first or the second line is a scrambled Start or Global line.
bool is_fnes(std::string_view text);

std::string from_fnes(std::string_view text);

/// `cards` are lines of 80 columns and a line feed.
std::string to_fnes(std::string_view cards);

}  // namespace tenon::iges
