// Binary STL is an 80-byte header, a count, and for each facet twelve floats and a spare 16-bit word.
#pragma once

#include <cstddef>

namespace tenon::stl {

/// In bytes: the header, all that comes before the facets, and one facet.
inline constexpr std::size_t kHeader = 80, kStart = 84, kRecord = 50;

}  // namespace tenon::stl
