// A watertight mesh of a tree, made from rays alone, for where the kernel gives no right answer.
#pragma once

#include "booleans/judge.hpp"

namespace tenon::booleans {

struct Fallback {
  TriangleMesh mesh;  ///< One solid body, with a patch for each colour; without triangles if the grid met nothing.
  Fit fit;
  double cell = 0;  ///< The diagonal of a cell of its grid.
};

/// The grid is refined, up to a limit, until the mesh lacks nothing, has the material right to a few parts in a
/// thousand, and is within the chord if one is given.
Fallback fallback_mesh(const Judge& judge, const std::optional<double>& chord);

}  // namespace tenon::booleans
