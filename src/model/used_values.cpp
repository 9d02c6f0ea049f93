#include "model/used_values.hpp"

#include <algorithm>
#include <atomic>
#include <limits>
#include <utility>

#include "base/parallel_gather.hpp"

namespace tenon {
namespace {

using Indices = std::span<std::uint32_t>;

/// Fewer indices are as quickly renumbered on one thread.
constexpr std::size_t kLongList = 8 * kItemsInTask;

struct Extremes {
  std::uint32_t least = std::numeric_limits<std::uint32_t>::max(), greatest = 0;

  void add(const Extremes& more) { *this = {std::min(least, more.least), std::max(greatest, more.greatest)}; }
};

Extremes extremes_of(Indices indices) {
  const auto of_block = [&](std::size_t begin, std::size_t end) {
    Extremes own;
    for (const std::uint32_t index : indices.subspan(begin, end - begin)) own.add({index, index});
    return own;
  };
  Extremes all;
  for (const Extremes& own : parallel_parts(indices.size(), kLongList, of_block)) all.add(own);
  return all;
}

bool uses_all(Indices indices, std::size_t count) {
  std::vector<std::uint8_t> marks(count);
  mark_used(indices, marks);
  return std::ranges::find(marks, 0) == marks.end();
}

}  // namespace

void mark_used(std::span<const std::uint32_t> indices, std::span<std::uint8_t> marks) {
  parallel_blocks(indices.size(), kLongList, [indices, marks](std::size_t begin, std::size_t end) {
    for (const std::span own = marks; const std::uint32_t index : indices.subspan(begin, end - begin)) {
      if (index < own.size()) std::atomic_ref(own[index]).store(1, std::memory_order_relaxed);
    }
  });
}

std::vector<std::uint32_t> Renumbering::in_place(Indices indices) {
  if (indices.empty()) return {};
  const Extremes extremes = extremes_of(indices);
  const std::uint32_t least = extremes.least;
  const std::size_t range = std::size_t{extremes.greatest - least} + 1;
  parallel_blocks(least > 0 ? indices.size() : 0, kLongList, [indices, least](std::size_t begin, std::size_t end) {
    for (std::uint32_t& index : indices.subspan(begin, end - begin)) index -= least;
  });
  if (indices.size() >= std::max(kLongList, range) && uses_all(indices, range)) {
    return parallel_map(range, [least](std::uint32_t i) { return least + i; });
  }
  if (range > new_indices_.size()) new_indices_.resize(range);
  std::vector<std::uint32_t> old_indices;
  for (std::uint32_t& index : indices) {
    std::uint32_t& renumbered = new_indices_[index];
    if (renumbered >= old_indices.size() || old_indices[renumbered] != least + index) {
      renumbered = static_cast<std::uint32_t>(old_indices.size());
      old_indices.push_back(least + index);
    }
    index = renumbered;
  }
  return old_indices;
}

UsedValues Renumbering::operator()(std::vector<TriangleMesh::Triangle> triangles) {
  static_assert(sizeof(TriangleMesh::Triangle) == 3 * sizeof(std::uint32_t));
  std::vector<std::uint32_t> old_indices =
      in_place({reinterpret_cast<std::uint32_t*>(triangles.data()), 3 * triangles.size()});
  return {std::move(triangles), std::move(old_indices)};
}

UsedValues Renumbering::operator()(std::span<const TriangleMesh::Triangle> triangles) {
  return (*this)(parallel_map(triangles.size(), [&](std::size_t i) { return triangles[i]; }));
}

}  // namespace tenon
