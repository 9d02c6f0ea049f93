#pragma once

#include <cstdint>
#include <string_view>

#include "base/limits.hpp"

namespace tenon::vrml {

/// Parsing and walking recurse, so no setting may allow more levels than any thread's stack can hold.
inline constexpr std::uint64_t kDeepest = 1000;

/// Throws LimitExceeded, which names the line, if `amount` is past the limit, or is a nesting past kDeepest.
void require_at(const ReadLimits& limits, Limit limit, std::uint64_t amount, std::string_view file, std::uint32_t line);

}  // namespace tenon::vrml
