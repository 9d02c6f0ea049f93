// Line fonts and line weights.
#pragma once

#include "iges/read/record.hpp"
#include "tenon/line_style.hpp"

namespace tenon::iges {

/// The width of a line of weight one, in the file's unit; zero if the header does not say.
double width_per_weight(const Global& global);

/// A font that the file defines itself (304) becomes the nearest standard one, with a note.
LineStyle::Font font_of(const Record& record, Report& report);

}  // namespace tenon::iges
