// Cutting open a face that goes all the way round its surface.
#pragma once

#include <vector>

#include "heal/flat_loop.hpp"

namespace tenon::heal {

/// A line right round the surface that bounds the face where no loop does.
struct Rim {
  enum class Kind { pole, border, seam };  ///< The two rims of a whole torus are one seam.
  Kind kind;
  double value;     ///< Of the parameter that does not go round.
  bool face_above;  ///< The face is where that parameter is greater.
};

/// Cuts the face along a line on which parameter `axis` is constant, and joins the pieces of its loops with a seam
/// edge on either side. The loops have the face on their left. The line is put where it splits the fewest edges.
Layout cut_open(const std::vector<FlatLoop>& loops, const std::vector<Rim>& rims, int axis, const ReadyFace& face);

}  // namespace tenon::heal
