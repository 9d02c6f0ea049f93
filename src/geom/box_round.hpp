#pragma once

#include "base/parallel_gather.hpp"
#include "geom/vec.hpp"

namespace tenon {

/// The box round item(0) to item(count - 1), which are points or boxes. Each task takes `block` of them.
Box box_round(std::size_t count, std::size_t block, const auto& item) {
  const auto of_block = [&](std::size_t begin, std::size_t end) {
    Box own;
    for (std::size_t i = begin; i < end; ++i) own.add(item(i));
    return own;
  };
  if (count <= block) return of_block(0, count);
  Box box;
  for (const Box& own : parallel_parts(count, block, of_block)) box.add(own);
  return box;
}

}  // namespace tenon
