#pragma once

#include <span>
#include <vector>

#include "model/brep.hpp"

namespace tenon {

/// The wire's arcs, parted wherever one ends further than `gap` from the start of the next. Senders join curves that do
/// not meet, and a format that has one curve for a wire would otherwise draw what is not there.
inline std::vector<std::span<const Arc>> unbroken_runs(const Wire& wire, double gap) {
  std::vector<std::span<const Arc>> runs;
  for (std::size_t first = 0, end = 1; end <= wire.arcs.size(); ++end) {
    if (end < wire.arcs.size() && distance(wire.arcs[end - 1].end(), wire.arcs[end].start()) <= gap) continue;
    runs.push_back(std::span(wire.arcs).subspan(first, end - first));
    first = end;
  }
  return runs;
}

}  // namespace tenon
