// Refusing a file that asks for more than the ReadLimits allow.
#pragma once

#include <cstdint>
#include <string_view>

#include "tenon/limits.hpp"

namespace tenon {

using Limit = std::uint64_t ReadLimits::*;

/// Throws LimitExceeded, which names the limit's setting, if `amount` is past it, as in
/// require_within(limits, &ReadLimits::nesting, depth, "part.wrl: line 12").
void require_within(const ReadLimits& limits, Limit limit, std::uint64_t amount, std::string_view place);

}  // namespace tenon
