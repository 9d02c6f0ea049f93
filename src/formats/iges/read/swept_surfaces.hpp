// The surfaces that are defined by curves, in their definition space.
#pragma once

#include "iges/read/support.hpp"

namespace tenon::iges {

enum class Shape {
  simplest,  ///< A plane, cylinder, cone, sphere or torus where the surface is part of one.
  spline,
};

/// Type 118.
Support read_ruled_surface(const Record& record, Report& report);

/// Type 120.
Support read_revolved_surface(const Record& record, Shape shape, Report& report);

/// Type 122.
Support read_extruded_surface(const Record& record, Shape shape, Report& report);

}  // namespace tenon::iges
