// A face in the form that openNURBS demands: loops that close exactly, with seams and poles on the surface's sides.
#pragma once

#include <vector>

#include "model/brep.hpp"

namespace tenon::opennurbs {

/// How a trim lies in the domain: along a line of constant u or v, which may be one of its sides.
enum class Iso { none, constant_u, constant_v, west, south, east, north };

struct FlatTrim {
  Coedge use;
  NurbsCurve curve;  ///< In the direction of the loop.
  Iso iso = Iso::none;
  bool is_seam = false;  ///< Its edge is also on the opposite side of the domain.
  double tolerance = 0;  ///< How far it may be from its edge.
};

struct FlatFace {
  NurbsSurface surface;
  std::vector<std::vector<FlatTrim>> loops;
};

/// The surface is little larger than the face. A pole that is on none of its sides becomes part of a neighbouring trim.
FlatFace flatten_face(const Brep& brep, const Face& face);

}  // namespace tenon::opennurbs
