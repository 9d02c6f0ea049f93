// A Boolean tree with its operand parts written out, in the coordinates of its own part.
#pragma once

#include <variant>
#include <vector>

#include "trace/csg_stock.hpp"

namespace tenon::trace {

/// One placement of a form of the stock.
struct PlacedForm {
  Id<Part> part;
  int node = 0;
  Transform placement;
  std::optional<Color> color;  ///< For the faces that have none.
};

struct Term {
  std::variant<PlacedForm, csg::Boolean, csg::Component> solid;
  Box box;  ///< Holds it; kAllSpace where that takes a half space.
};

struct Terms {
  static constexpr int kNothing = -1;

  std::vector<Term> list;  ///< Operands first. Some may be of no use to the result.
  int result = kNothing;
};

/// A subtree that is placed in the same way twice is one term, and operands whose boxes show that they have no effect
/// are left out. An Error if the tree grows by millions of terms.
Terms terms_of(const CsgStock& stock, Id<Part> part);

}  // namespace tenon::trace
