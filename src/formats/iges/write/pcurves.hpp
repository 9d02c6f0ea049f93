// Parameter curves in the shape that receivers take best.
#pragma once

#include "model/brep.hpp"

namespace tenon::iges::out {

/// The knots within a spline's arc that stand so often that it may have a corner there.
std::vector<double> corner_knots(const Arc& arc);

/// The coedge's pcurve over `range`, in the direction of its edge, as a line or a spline.
///
/// Every knot of a fitted pcurve is a corner knot, and receivers cut the edge at each. The result has one at each of
/// `corners`, and elsewhere only where smoothing would take it away from the edge.
Arc written_pcurve(const Brep& brep, const Face& face, const Coedge& use, Interval range,
                   std::vector<double> corners = {});

}  // namespace tenon::iges::out
