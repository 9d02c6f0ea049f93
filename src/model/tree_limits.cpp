#include "model/tree_limits.hpp"

#include <algorithm>

namespace tenon {

void require_tree_within(const ReadBudget& budget, const Model& model) {
  constexpr std::uint64_t kCountless = std::uint64_t{1} << 62;
  Table<Part, std::uint64_t> depths, placements;
  for (const Part& part : model.parts) {
    std::uint64_t depth = 0, below = 0;
    for (const Instance& instance : part.instances) {
      depth = std::max(depth, depths[instance.part] + 1);
      below = std::min(below + placements[instance.part] + 1, kCountless);
    }
    if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
      for (const Id<Part> operand : operand_parts(*tree)) depth = std::max(depth, depths[operand] + 1);
    }
    budget.require(&ReadLimits::nesting, depth);
    depths.add(depth);
    placements.add(below);
  }
  budget.require(&ReadLimits::expansion, placements[model.root()]);
}

}  // namespace tenon
