// BRL-CAD cannot select one lump of a solid, but it can intersect the solid with boxes that hold only that lump.
#pragma once

#include <vector>

#include "model/model.hpp"

namespace tenon::brlcad {

struct LumpCells {
  std::vector<Box> boxes;  ///< In the coordinates of the component's point. None if no line meets the lump.
  /// The boxes are fitted to points on some lines and then tried on this many others; zero if they failed that.
  std::size_t lines_tried = 0;
};

/// `node` is a csg::Component in the tree of the part.
LumpCells cells_of_lump(const Model& model, Id<Part> part, int node);

}  // namespace tenon::brlcad
