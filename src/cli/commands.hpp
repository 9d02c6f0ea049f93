// The commands. Each prints its result and its diagnostics, and returns those; a refusal is an Error.
#pragma once

#include "cli/arguments.hpp"

namespace tenon::cli {

Report convert_file(const Arguments& arguments);
Report show_info(const Arguments& arguments);
Report check_file(const Arguments& arguments);
Report measure_file(const Arguments& arguments);
Report shoot_file(const Arguments& arguments);
Report render_file(const Arguments& arguments);

}  // namespace tenon::cli
