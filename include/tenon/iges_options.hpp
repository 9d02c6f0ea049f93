// The choices that only IGES has. docs/settings.md gives their dotted names.
#pragma once

#include <optional>
#include <string>

#include "tenon/length_unit.hpp"

namespace tenon {

/// How the curves of an IGES file become edges and wires.
struct IgesCurves {
  /// Where a spline is cut into several edges. Those of B-rep entities never are.
  enum class Continuity {
    corners,  ///< At its evident corners.
    c0,       ///< Nowhere.
    c1,       ///< Wherever its first derivative jumps.
    c2,       ///< The same, and a parametric spline (112) also wherever its second derivative does.
  };
  /// Which version of a boundary counts, where the file gives it both in space and in the parameter plane.
  enum class Boundaries {
    automatic,     ///< The 3D one, unless it is evidently wrong or they differ and the sender prefers the other.
    preferred_2d,  ///< The 2D one where they differ, or are cut into other pieces.
    forced_2d,
    preferred_3d,
    forced_3d,  ///< The 2D one does not even choose between the sides of a closed surface.
  };

  Continuity continuity = Continuity::corners;
  Boundaries boundaries = Boundaries::automatic;
  /// Replaces a B-spline of degree one with smooth curves through its points, from corner to corner.
  bool smooth_polylines = false;
};

/// The Global section of a written file.
struct IgesGlobalOptions {
  /// The distance within which a receiver is to take points for the same.
  enum class Resolution {
    covering,  ///< Just over twice the widest gap that healing bridged, so that the receiver closes them all.
    least,     ///< Of the tolerances of edges and vertices.
    average,
    greatest,
    stated,  ///< `stated_resolution`.
  };

  LengthUnit unit = LengthUnit::millimetre;  ///< Of the numbers in the file; the shapes keep their size.
  bool unit_by_name = false;                 ///< The unit flag is 3, which refers to the unit's name.
  Resolution resolution = Resolution::covering;
  double stated_resolution = 1e-4;  ///< In millimetres.
  /// By default the input's are carried over, and the product's name for the receiver is that for the sender.
  std::optional<std::string> author{}, company{}, product{}, receiver{};
};

}  // namespace tenon
