// The corners of a polyhedron from a file are rounded, so its faces are not flat to the resolution of ACIS. Tolerant
// edges would cover that, but version 4 has none, and the readers that take only polyhedra do not know them.
#pragma once

#include "model/brep.hpp"

namespace tenon::sat::out {

/// If a Brep from acis_topology() has only planes and lines, and has gaps, moves its vertices as little as makes every
/// face flat, and draws the planes and lines through them. Returns how far anything moved. Where a vertex would have
/// to move by more than a few times the widest gap, faces that are not flat are first cut into triangles, the smallest
/// first. If even that fails, it changes nothing and returns zero.
double make_polyhedron_exact(Brep& brep);

}  // namespace tenon::sat::out
