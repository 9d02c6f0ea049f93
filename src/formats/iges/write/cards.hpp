// The fixed ASCII form of IGES: five sections of 80-column cards.
#pragma once

#include <functional>
#include <string_view>

#include "base/output_file.hpp"
#include "iges/write/deck.hpp"
#include "iges/write/entities.hpp"

namespace tenon::iges::out {

/// Writes a whole file. `global` starts with the third global parameter: the delimiters are the usual two.
/// Reals get the fewest digits that read back as the same double. Control characters in text become blanks.
/// Throws Unwritable if a real is not finite or a section needs more than kMaxCards.
void write_cards(std::string_view prologue, const Parameters& global, const Entities& entities, OutputFile& file);
void write_cards(std::string_view prologue, const Parameters& global, const Entities& entities,
                 const std::function<void(std::string_view)>& write);

}  // namespace tenon::iges::out
