// Cutting text into IGES lines, whatever editors and transfers have done to their ends and columns.
#pragma once

#include <string_view>
#include <vector>

#include "iges/syntax/parameters.hpp"

namespace tenon::iges {

/// The columns before a line's section letter.
inline constexpr std::size_t kBodyColumns = 72;

struct Line {
  std::string_view body;  ///< Up to the section letter, or the whole line if it has none.
  char section = 0;       ///< One of "CBSGDPT", or zero.
  int sequence = 0;
};

/// The character that ends the lines of this text.
char line_end_of(std::string_view text);

/// Takes the next line off the front of `text`. Lines may also follow each other with nothing between.
Line take_line(std::string_view& text, char line_end);

/// The lines of a file in the fixed form, by section, up to the Terminate line.
struct Sections {
  std::vector<Line> start, global, directory;
  std::vector<DataLine> parameters;
  int last_parameter_sequence = 0;
  bool terminated = false;
  std::size_t stray_lines = 0;  ///< Lines of no section, blank ones aside.
  std::string_view after_end;   ///< What follows the Terminate line.
};

Sections split_sections(std::string_view text);

}  // namespace tenon::iges
