// The order in which a ray's stretches are woven through a Boolean tree.
//
// The tree is cut into chains along its heaviest branches. A chain starts with nothing and applies one operand at each
// step, so a ray pays only for the steps whose operands it meets, and climbs through few chains however deep the tree.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "trace/csg_terms.hpp"

namespace tenon::trace {

enum class Weave : std::uint8_t {
  add,
  remove,
  keep_common,
  keep_rest,  ///< The operand, less what the chain has so far.
};

/// At a gate, an operand that the ray misses leaves the chain with nothing. At other steps it changes nothing.
constexpr bool is_gate(Weave weave) { return weave == Weave::keep_common || weave == Weave::keep_rest; }

struct CsgPlan {
  /// A run of `users`: the steps that have a leaf or a chain as their operand.
  struct Uses {
    std::uint32_t first = 0, count = 0;
  };
  struct Step {
    std::uint32_t chain = 0;
    std::uint32_t gates_before = 0;  ///< Among all steps.
    Weave weave = Weave::add;
  };
  struct Chain {
    Uses uses;  ///< None for the last, which is the result.
    std::uint32_t gates_to_end = 0;
  };
  /// A term that is no Boolean.
  struct Leaf {
    int term = 0;
    Uses uses;
    Box box;              ///< Outside this it has no effect on the result.
    bool covers = false;  ///< The leaves with this flag together hold the result.
  };

  /// Plans the term `result`, as far as it is in `box`.
  CsgPlan(std::span<const Term> terms, int result, const Box& box);

  std::vector<Leaf> leaves;
  std::vector<Chain> chains;  ///< Each after those that it uses.
  std::vector<Step> steps;    ///< Chain by chain.
  std::vector<std::uint32_t> users;
};

}  // namespace tenon::trace
