// From exact faces to triangles. Each edge is divided once and shared by its faces, so a solid's mesh is closed.
#pragma once

#include <optional>

#include "model/model.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::mesh {

/// As a fraction of a part's diagonal.
inline constexpr double kDefaultChord = 5e-4;

struct Options {
  /// The largest distance from the mesh to the exact shape, in the root's millimetres. The default is a
  /// two-thousandth of each part's diagonal.
  std::optional<double> chord;
  /// The most, in radians, that the surface's normal may turn across a triangle, or a curve along a segment.
  double angle = kPi / 9;
};

/// The chord that it gets unless Options::chord is set.
double default_chord(const Brep& brep);

/// For each part, a bound on how much any path from the root enlarges it; zero if no instance places it.
Table<Part, double> largest_scales(const Model& model);

/// Throws an Error unless the chord is positive and the angle is from 1 to 90 degrees.
TriangleMesh tessellate(const Brep& brep, const Options& options, Report& report);

/// The same tree with a TriangleMesh for each Brep. A part is meshed once, finely enough for its largest placement.
Model tessellate(const Model& model, const Options& options, Report& report);

}  // namespace tenon::mesh
