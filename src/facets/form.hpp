#pragma once

#include <span>

#include "geom/surface.hpp"

namespace tenon::facets {

/// A plane or a surface of revolution, given by the distance from it, which is what fitting needs.
struct Form {
  /// The simpler first.
  enum Kind { plane, cylinder, cone, sphere, torus };

  Kind kind = plane;
  Vec3 origin, axis{0, 0, 1};
  double radius = 0;  ///< Of a cone, at the origin; of a torus, the major one.
  double second = 0;  ///< The angle by which a cone widens along its axis; the minor radius of a torus.

  struct Foot {
    double offset;  ///< Positive on the side of the normal.
    Vec3 normal;    ///< Away from the axis, the centre or the middle of the tube.
    Vec3 radial;    ///< The unit vector from the axis towards the point; zero on the axis.
    double reach;   ///< From the axis.
  };
  Foot foot_of(const Vec3& point) const;
  double distance_to(const Vec3& point) const { return std::abs(foot_of(point).offset); }

  bool is_ruled() const { return kind == cylinder || kind == cone; }
  /// With the same normal.
  Surface surface() const;
};

/// The nearest point that lies on all the forms. Where they touch rather than cross, it hardly moves along them.
Vec3 onto(std::span<const Form> forms, Vec3 point);

/// From the furthest of them.
double distance_to(std::span<const Form> forms, const Vec3& point);

}  // namespace tenon::facets
