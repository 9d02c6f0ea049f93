// A trimmed face as a signed sum of tiles, on each of which the surface and the boundary are smooth.
//
// The surface's breaks in u cut the parameter plane into columns. By Green's theorem, the part of the face in one
// column is the sum of the regions between the column's left side and each piece of the part's boundary, counted
// positive where the piece rises in v. Those pieces are stretches of the loops, and the stretches of the column's
// right side that lie in the face. So there is one tile for each knot cell in the face and one for each piece of a
// loop, and no tile is wider than a cell.
#pragma once

#include <optional>
#include <vector>

#include "model/brep.hpp"

namespace tenon {

/// The points between the line u = left and a piece of a curve in the parameter plane, at the same v.
struct FaceTile {
  const Curve* pcurve = nullptr;  ///< In the Brep; null where the piece is `straight`.
  Line straight;
  Interval along;  ///< The piece's parameters.
  double left = 0;
  int weight = 1;  ///< How often the tile counts if the piece rises with its parameter.

  CurvePoint evaluate(double t) const { return pcurve ? tenon::evaluate(*pcurve, t) : straight.evaluate(t); }
};

/// The face's uv_box() cut to the surface's domain, if that has any area.
std::optional<UvBox> used_domain(const Brep& brep, const Face& face);

/// `box` is the face's used_domain().
std::vector<FaceTile> face_tiles(const Brep& brep, const Face& face, const UvBox& box);

}  // namespace tenon
