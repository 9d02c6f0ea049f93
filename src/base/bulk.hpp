// Large vectors. The system finds and clears a page at its first touch, which costs more than filling it does, so
// these have that done on all threads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <vector>

namespace tenon {

/// Of less than this, one thread would take it all.
inline constexpr std::size_t kLeastBulk = std::size_t{4} << 20;

/// Readies the pages of the caller's own memory for writing, and changes none of its bytes. It is only a hint.
void fault_in(void* start, std::size_t bytes);

/// Room for `count` items in all, which are soon to be added. Repeated calls take linear time.
template <class Items>
void bulk_reserve(Items& items, std::size_t count) {
  if (count > items.capacity()) items.reserve(std::max(count, 2 * items.size()));
  if constexpr (!std::is_same_v<typename Items::value_type, bool>) {
    const std::size_t bytes = (count - std::min(count, items.size())) * sizeof(typename Items::value_type);
    if (bytes >= kLeastBulk) fault_in(items.data() + items.size(), bytes);
  }
}

template <class T>
void bulk_resize(std::vector<T>& items, std::size_t count) {
  bulk_reserve(items, count);
  items.resize(count);
}

template <class T>
std::vector<T> bulk_vector(std::size_t count) {
  std::vector<T> items;
  bulk_resize(items, count);
  return items;
}

template <class T>
std::vector<T> bulk_vector(std::size_t count, const T& value) {
  std::vector<T> items;
  bulk_reserve(items, count);
  items.assign(count, value);
  return items;
}

}  // namespace tenon
