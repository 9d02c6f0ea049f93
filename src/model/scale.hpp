// Changing the unit of a model's numbers.
#pragma once

#include "model/model.hpp"

namespace tenon {

/// A healed model with every length times `factor`, which is positive. Unlike a scaling placement, it leaves the tree
/// as it is. The widths of lines stay millimetres.
Model scaled(Model model, double factor);

}  // namespace tenon
