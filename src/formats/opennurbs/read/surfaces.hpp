#pragma once

#include "geom/surface.hpp"
#include "opennurbs/syntax/decoder.hpp"

namespace tenon::opennurbs {

/// A plane, or an exact spline with the archive's parameters (nearly, where they are angles).
struct BoundedSurface {
  Surface surface;
  UvBox box;
};

/// Every length is multiplied by `scale`.
BoundedSurface read_surface(Object object, double scale);
/// The fields of a NURBS surface that is no object of its own.
NurbsSurface read_bare_spline(Decoder& in, double scale);

}  // namespace tenon::opennurbs
