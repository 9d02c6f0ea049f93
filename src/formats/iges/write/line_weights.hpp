#pragma once

#include "model/model.hpp"

namespace tenon::iges::out {

/// IGES gives the widest line in the header, and each line's width as a number of equal parts of that.
struct LineWeights {
  int gradations = 1;
  double widest = 1;  ///< In millimetres.

  /// Zero, which leaves the width to the receiver, for no width.
  int weight_of(float width) const;
};

/// The fewest gradations that hold every width in the model, or else the most that IGES allows.
LineWeights line_weights_of(const Model& model);

}  // namespace tenon::iges::out
