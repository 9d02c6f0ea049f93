// Parameter curves in the shape that receivers take best.
#pragma once

#include "model/brep.hpp"

namespace tenon::iges::out {

/// The coedge's pcurve over `range`, in the direction of its edge, carried by `parameters` into the written surface's
/// parameter plane. It is a line or a spline.
///
/// A fitted pcurve is only continuous at its knots, and receivers cut a curve into an edge for each such knot. So the
/// joints are made smooth, except where the edge's curve has a corner or the result would stray from the edge.
Arc written_pcurve(const Brep& brep, const Face& face, const Coedge& use, Interval range, const Transform& parameters);

}  // namespace tenon::iges::out
