// The two ways in which a file lays out its entities.
#pragma once

#include "iges/syntax/file.hpp"
#include "iges/syntax/lines.hpp"

namespace tenon::iges {

/// Fills the file's entities and parameter lines from the Directory Entry and Parameter Data sections.
void read_fixed_entities(Sections& sections, Detail detail, File& file, Report& report);

/// The same from the Data section of the compressed form, whose lines have no section letter.
void read_compressed_entities(std::string_view text, Detail detail, File& file, Report& report);

}  // namespace tenon::iges
