// A tree as the kernel wants it: Breps that stand in their places, and operations on them.
#pragma once

#include "kernel/messages.hpp"
#include "trace/csg_terms.hpp"

namespace tenon::booleans {

/// The kernel's tolerances are absolute, so a formula is brought near to the origin and to about this diagonal.
inline constexpr double kFormulaSize = 128;

struct Formula {
  kernel::Formula steps;
  Transform back;  ///< From its coordinates to the part's.
};

/// `core` holds the result, which must not be Terms::kNothing. Half spaces become blocks that reach beyond it. Each
/// face has the colour that it shows within the part, and a source.
Formula formula_of(const trace::CsgStock& stock, const trace::Terms& terms, const Box& core);

/// A flat face for each triangle.
Brep brep_of(const TriangleMesh& mesh);

}  // namespace tenon::booleans
