// The spline that stands for a face's surface.
#pragma once

#include <array>
#include <vector>

#include "geom/surface.hpp"

namespace tenon::opennurbs {

/// An exact spline of a box of a surface. Its parameters start at zero and are about millimetres, since the ray tracer
/// of BRL-CAD measures the distance from a trim in them.
class Patch {
 public:
  Patch(const Surface& surface, const UvBox& box);

  const NurbsSurface& spline() const { return spline_; }

  /// The spline's parameters for those of the surface.
  Uv map(const Uv& uv) const;
  /// The same for a curve: exact unless a parameter is an angle, and then to kAccuracy of the domain.
  NurbsCurve map(const Arc& pcurve) const;

  static constexpr double kAccuracy = 1e-8;

 private:
  std::vector<double> breaks_of(const Arc& pcurve) const;

  NurbsSurface spline_;
  UvBox box_;
  std::array<std::vector<double>, 2> spans_;  ///< The angles at the knots; empty for a parameter that is no angle.
};

}  // namespace tenon::opennurbs
