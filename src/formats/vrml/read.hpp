// Reading VRML 1.0 and VRML97. docs/vrml.md says what becomes of each node.
#pragma once

#include <string_view>

#include "model/model.hpp"
#include "vrml/read/options.hpp"

namespace tenon::vrml {

/// Whether the text (as read_input gives it) starts with a VRML header.
bool recognizes(std::string_view text);

/// The geometry of the file and of those that it refers to, as Drafts and lone primitives in millimetres. Throws an
/// Error only if the text is not VRML, is past a limit, or is so damaged that no shape is left.
Model read(std::string_view text, const ReadOptions& options, Report& report);

}  // namespace tenon::vrml
