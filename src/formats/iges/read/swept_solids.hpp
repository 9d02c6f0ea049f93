// Solids of revolution (162) and of extrusion (164): a curve in space becomes a closed profile in a plane of its own.
#pragma once

#include "iges/read/record.hpp"
#include "model/csg.hpp"

namespace tenon::iges {

struct SweptCurve {
  Record solid, curve;
  double millimetres_per_unit;
};

/// About axis.z. An open curve is closed along the axis in form 0, and by a straight line in form 1.
CsgNode revolved_solid(const SweptCurve& swept, const Frame& axis, double turns, Report& report);

CsgNode extruded_solid(const SweptCurve& swept, const Vec3& offset, Report& report);

}  // namespace tenon::iges
