#pragma once

#include "heal/flat_loop.hpp"

namespace tenon::heal {

struct FlatFace {
  Surface surface;  ///< The draft's, except that a closed spline is continued past its seam where the face is.
  Layout layout;
};

/// Finds the region of its parameter plane that a face covers. Throws BadFace if there is none.
FlatFace lay_out(const Patch& patch, const Table<SpaceEdge>& edges);

}  // namespace tenon::heal
