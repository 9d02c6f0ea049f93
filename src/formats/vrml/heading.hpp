#pragma once

#include <string_view>

namespace tenon::vrml {

/// Under the header of a file whose unit need not be doubted.
inline constexpr std::string_view kUnitComment = "# Lengths are metres.";

}  // namespace tenon::vrml
