#include "vrml/syntax/bounds.hpp"

#include <fmt/core.h>

namespace tenon::vrml {

void require_at(const ReadLimits& limits, Limit limit, std::uint64_t amount, std::string_view file,
                std::uint32_t line) {
  if (amount > limits.*limit) require_within(limits, limit, amount, fmt::format("{}: line {}", file, line));
  if (limit != &ReadLimits::nesting || amount <= kDeepest) return;
  throw LimitExceeded(
      fmt::format("{}: line {}: it has more than {} levels of nesting, the most that limit.nesting can "
                  "allow in VRML",
                  file, line, kDeepest));
}

}  // namespace tenon::vrml
