#pragma once

#include <span>

#include "model/draft.hpp"

namespace tenon::facets {

/// How coarsely coordinates were written, as far as the numbers themselves show: as single-precision floats, or with
/// so many digits or decimal places, in millimetres or another common unit.
class Rounding {
 public:
  explicit Rounding(std::span<const FacetSet> sets);

  /// How far from a plane or a line rounding may have put the points of a shape with this box.
  double tolerance(const Box& box) const;
  /// The same for a curved shape, whose numbers cannot be exact however few digits they have.
  double curved_tolerance(const Box& box) const;

 private:
  double tolerance(const Box& box, double doubtful) const;

  bool single_ = false;
  int digits_ = 0;  ///< The most significant digits in a number; zero if they are not decimal numbers.
  int places_ = 0;  ///< The most decimal places.
  double unit_ = 1;
};

}  // namespace tenon::facets
