#include "base/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "tenon/diagnostic.hpp"

namespace tenon {
namespace {

struct NamedLimit {
  Limit limit;
  std::string_view setting, what;
};

constexpr auto kLimits = std::to_array<NamedLimit>({
    {&ReadLimits::file_bytes, "limit.file.bytes", "bytes"},
    {&ReadLimits::decompressed_bytes, "limit.decompressed.bytes", "bytes when decompressed"},
    {&ReadLimits::entities, "limit.entities", "entities"},
    {&ReadLimits::nesting, "limit.nesting", "levels of nesting"},
    {&ReadLimits::degree, "limit.degree", "as the degree of a spline"},
    {&ReadLimits::expansion, "limit.expansion", "things made by repetition"},
    {&ReadLimits::referenced_files, "limit.referenced.files", "referenced files"},
});

}  // namespace

void require_within(const ReadLimits& limits, Limit limit, std::uint64_t amount, std::string_view place) {
  if (amount <= limits.*limit) return;
  const NamedLimit& named = *std::ranges::find(kLimits, limit, &NamedLimit::limit);
  throw LimitExceeded(fmt::format("{}: it has more than {} {}; if that is right, raise the setting {}", place,
                                  limits.*limit, named.what, named.setting));
}

}  // namespace tenon
