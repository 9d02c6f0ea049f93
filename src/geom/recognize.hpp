// Finding the analytic shape that a spline stands for.
#pragma once

#include <optional>

#include "geom/surface.hpp"

namespace tenon {

struct RecognizedArc {
  Arc arc;  ///< A line or a circle, running the same way.
  double deviation;
};

std::optional<RecognizedArc> recognize(const NurbsCurve& curve, Interval range, double tolerance);

struct RecognizedSurface {
  Surface surface;
  bool turned_over;  ///< Its normal is opposite to the spline's.
  double deviation;
};

/// The plane, cylinder, cone, sphere or torus that the whole spline lies within `tolerance` of, if there is one.
std::optional<RecognizedSurface> recognize(const NurbsSurface& surface, double tolerance);

}  // namespace tenon
