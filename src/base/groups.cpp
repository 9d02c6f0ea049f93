// A counting sort, in which each task counts and places a share of the keys.
#include "base/groups.hpp"

#include <bit>
#include <utility>

#include "base/parallel_gather.hpp"

namespace tenon {

Groups::Groups(std::span<const std::uint32_t> keys, std::uint32_t count)
    : starts_(bulk_vector<std::uint32_t>(count + std::size_t{1})), members_(bulk_vector<std::uint32_t>(keys.size())) {
  // A task has a counter for every group, so it must have several keys for each.
  const std::size_t least_share = std::max<std::size_t>(2 * std::size_t{count}, 1 << 15);
  const std::size_t share = 1 + keys.size() / std::bit_floor(std::max<std::size_t>(keys.size() / least_share, 1));
  auto places = parallel_parts(keys.size(), share, [&](std::size_t begin, std::size_t end) {
    std::vector<std::uint32_t> tally(count);
    for (const std::uint32_t key : keys.subspan(begin, end - begin)) ++tally[key];
    return tally;
  });
  std::uint32_t place = 0;
  for (std::uint32_t key = 0; key < count; ++key) {
    for (std::vector<std::uint32_t>& own : places) place += std::exchange(own[key], place);
    starts_[key + 1] = place;
  }
  parallel_blocks(keys.size(), share, [&](std::size_t begin, std::size_t end) {
    std::vector<std::uint32_t>& own = places[begin / share];
    for (std::size_t i = begin; i < end; ++i) members_[own[keys[i]]++] = static_cast<std::uint32_t>(i);
  });
}

}  // namespace tenon
