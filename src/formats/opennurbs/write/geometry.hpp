// Curves and surfaces as objects of an archive.
#pragma once

#include "geom/curve.hpp"
#include "opennurbs/syntax/encoder.hpp"

namespace tenon::opennurbs {

/// As a line, a circular arc or a spline, over the arc's range.
void write_arc(Encoder& out, const Arc& arc);

/// `dimension` is 2 in a parameter plane, and 3 in space.
void write_spline(Encoder& out, const NurbsCurve& curve, int dimension);
void write_spline(Encoder& out, const NurbsSurface& surface);

}  // namespace tenon::opennurbs
