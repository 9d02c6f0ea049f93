#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <vector>

#include "base/parallel.hpp"

namespace tenon {

/// All that visit(i, list) adds to a list for each i below `count`, in order. Each task takes `block` of them.
template <class T>
std::vector<T> parallel_gather(std::size_t count, std::size_t block, const auto& visit) {
  std::vector<std::vector<T>> lists((count + block - 1) / block);
  parallel_blocks(count, block, [&](std::size_t begin, std::size_t end) {
    std::vector<T> own;
    for (std::size_t i = begin; i < end; ++i) visit(i, own);
    lists[begin / block] = std::move(own);
  });
  if (lists.size() == 1) return std::move(lists[0]);
  std::size_t total = 0;
  for (const std::vector<T>& list : lists) total += list.size();
  std::vector<T> all;
  all.reserve(total);
  for (std::vector<T>& list : lists) std::ranges::move(list, std::back_inserter(all));
  return all;
}

}  // namespace tenon
