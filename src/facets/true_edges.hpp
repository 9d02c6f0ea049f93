#pragma once

#include <span>
#include <vector>

#include "facets/form.hpp"

namespace tenon::facets {

/// A border between facets of which those on at least one side have become a curved surface.
struct Border {
  std::vector<Vec3> points;  ///< The last is the first if it is closed.
  std::vector<Form> forms;   ///< On its two sides, or on the one side of a free border.
  bool may_start_anywhere = false;
  double fit = 0;    ///< How far the points may be from a curve that they stand for.
  double bulge = 0;  ///< How far such a curve may be from the straight lines between them.
};

/// Arcs from its first point to its last: lines, circles and ellipses where the points are on them, and otherwise
/// splines along the forms. Where the forms do not meet near it, it stays straight from point to point.
std::vector<Arc> true_edges(const Border& border);

}  // namespace tenon::facets
