// The repair steps that edit a finished Brep. Each says what it did, and leaves its vertices to be made anew.
#pragma once

#include "model/brep.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::heal {

void drop_small_solids(Brep& brep, double least_volume, Report& report);

void split_closed_edges(Brep& brep, Report& report);

/// Cuts edges into C1 pieces.
void split_at_discontinuities(Brep& brep, Report& report);

/// Of the faces on quadrics and tori.
void convert_to_splines(Brep& brep, Report& report);

/// Exchanges the parameters of each plane and spline whose normal is opposite to its face's. The other surfaces have
/// no such choice: their normals point away from their axes.
void direct_faces(Brep& brep, Report& report);

}  // namespace tenon::heal
