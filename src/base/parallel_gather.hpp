// Lists that are made on all threads. Their content and order do not depend on how many there are.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <vector>

#include "base/bulk.hpp"
#include "base/parallel.hpp"

namespace tenon {

/// How many items are worth a task, where each takes a few nanoseconds.
inline constexpr std::size_t kItemsInTask = 8192;

/// What part(begin, end) gives for each of the blocks of parallel_blocks().
auto parallel_parts(std::size_t count, std::size_t block, const auto& part) {
  std::vector<decltype(part(count, count))> parts((count + block - 1) / block);
  parallel_blocks(count, block, [&](std::size_t begin, std::size_t end) { parts[begin / block] = part(begin, end); });
  return parts;
}

/// What item(i) gives for each i below `count`, where each is quick.
auto parallel_map(std::size_t count, const auto& item) {
  auto items = bulk_vector<std::decay_t<decltype(item(count))>>(count);
  parallel_blocks(count, kItemsInTask, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) items[i] = item(i);
  });
  return items;
}

/// All that visit(i, list) adds to a list for each i below `count`, in order. Each task takes `block` of them.
template <class T>
std::vector<T> parallel_gather(std::size_t count, std::size_t block, const auto& visit) {
  std::vector<std::vector<T>> lists = parallel_parts(count, block, [&](std::size_t begin, std::size_t end) {
    std::vector<T> own;
    for (std::size_t i = begin; i < end; ++i) visit(i, own);
    return own;
  });
  if (lists.size() == 1) return std::move(lists[0]);
  std::size_t total = 0;
  for (const std::vector<T>& list : lists) total += list.size();
  std::vector<T> all;
  bulk_reserve(all, total);
  for (std::vector<T>& list : lists) std::ranges::move(list, std::back_inserter(all));
  return all;
}

}  // namespace tenon
