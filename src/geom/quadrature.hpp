// Gauss rules on [0, 1], each with a coarser rule on some of the same nodes. Their difference estimates the error.
#pragma once

#include <span>

namespace tenon {

struct QuadratureNode {
  double position, weight;
  double coarse_weight;  ///< Zero where the node is not one of the coarser rule's.
};

using QuadratureRule = std::span<const QuadratureNode>;

inline constexpr int kTopKronrodLevel = 5;

/// Levels 0 to kTopKronrodLevel are the Kronrod extensions of the Gauss rules with 1, 2, 3, 4, 5 and 7 nodes. The
/// extension of n nodes has 2n + 1, and is exact to degree 3n + 1; the Gauss rule is exact to degree 2n - 1.
QuadratureRule kronrod_rule(int level);

/// The two-node Gauss rule, for what is known to be a cubic. It estimates no error.
QuadratureRule cubic_rule();

}  // namespace tenon
