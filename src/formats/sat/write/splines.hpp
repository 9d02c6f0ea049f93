// Splines in the spelling of ACIS, whose end knots stand only `degree` times.
#pragma once

#include "geom/nurbs.hpp"
#include "sat/write/block.hpp"

namespace tenon::sat::out {

/// A spline's knots and its control points, of two or three coordinates.
void write_bare_spline(Block& out, const NurbsCurve& curve, int dimensions);

/// The subtype "exactcur".
void write_exact_curve(Block& out, const NurbsCurve& curve);

/// The subtype "exactsur".
Subtype write_exact_surface(Block& out, const NurbsSurface& surface);

}  // namespace tenon::sat::out
