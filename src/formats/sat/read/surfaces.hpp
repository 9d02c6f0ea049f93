// The surfaces of faces.
#pragma once

#include <optional>

#include "geom/surface.hpp"
#include "sat/read/curves.hpp"

namespace tenon::sat::in {

struct SatSurface {
  Surface surface;
  bool turned_over = false;  ///< The normal that ACIS gives it is opposite to tenon's.
  Transform chart{};         ///< Takes the (u, v, 0) of ACIS to tenon's.
  /// For an elliptical cone or cylinder: the map that makes it from `surface`, which is circular.
  std::optional<Transform> squash{};
  std::array<bool, 2> closed{};  ///< Of a spline.
  UvBox bounds{};                ///< Of a spline: the part that is meant.
  /// Where a spline's subtype is in the file. Null if the spline has other parameters than the file's pcurves.
  const char* definition = nullptr;
  Approximation approximation{};

  /// The point at parameters of ACIS.
  Vec3 point(Uv uv) const;
};

/// `name` is "plane", "cone", "sphere", "torus" or "spline", and the fields that follow it are next.
SatSurface read_surface(std::string_view name, Fields& in, const Measures& measures);

}  // namespace tenon::sat::in
