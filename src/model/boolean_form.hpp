// Boolean expressions rewritten for systems that know no parentheses, in which a union never stands below another
// operator.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "model/csg.hpp"

namespace tenon::csg {

/// One node of an expression: an operation on earlier nodes, or else a leaf. Each node is an operand once, except the
/// last, which is the result.
using Step = std::optional<Boolean>;

struct Factor {
  int node = 0;  ///< A leaf, or a node that has an earlier Sum of its own.
  bool subtracted = false;
};

/// Its first factor, intersected with or less each of the others in turn. The first is never subtracted.
using Term = std::vector<Factor>;

/// One node of the expression as a union of terms.
struct Sum {
  int node = 0;
  std::vector<Term> terms;
};

/// The last Sum is the whole expression. Multiplying out can double its size at each operator, so where one would
/// repeat something and give more than `most_leaves` leaves, an operand is kept as a Sum of its own. The leaves of such
/// a Sum count each time that it is named, because a receiver may expand it there.
std::vector<Sum> normal_form(std::span<const Step> expression, std::size_t most_leaves = 256);

}  // namespace tenon::csg
