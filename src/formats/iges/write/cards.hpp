// The fixed ASCII form of IGES: five sections of 80-column cards.
#pragma once

#include <stdexcept>
#include <string_view>

#include "base/output_file.hpp"
#include "iges/write/entities.hpp"

namespace tenon::iges::out {

/// A section's cards are numbered in seven columns.
inline constexpr std::size_t kMaxCards = 9'999'999;

/// Why IGES cannot hold something at all. The catcher adds the file's name.
struct Unwritable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Writes a whole file. `global` starts with the third global parameter: the delimiters are the usual two.
/// Reals get the fewest digits that read back as the same double. Control characters in text become blanks.
/// Throws Unwritable if a real is not finite or a section needs more than kMaxCards.
void write_cards(std::string_view prologue, const Parameters& global, const Entities& entities, OutputFile& file);

}  // namespace tenon::iges::out
