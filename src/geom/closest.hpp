// The nearest point on a curve or a surface.
#pragma once

#include <vector>

#include "geom/surface.hpp"

namespace tenon {

struct CurveFoot {
  double t, distance;
};

/// The nearest point of the arc.
CurveFoot closest_point(const Curve& curve, Interval range, const Vec3& target);
/// The nearest point of the arc that is reached by going downhill from `seed`.
CurveFoot closest_point_near(const Curve& curve, Interval range, const Vec3& target, double seed);

struct SurfaceFoot {
  Uv uv;
  double distance;
};

/// The nearest point within the domain that is reached by going downhill from `seed`. On an analytic surface it is
/// the nearest of all, with its angles taken in the turn nearest to the seed's.
SurfaceFoot closest_point_near(const Surface& surface, const Vec3& target, Uv seed);

/// Finds nearest points without a seed. It samples a spline once, so keep it for all the questions on one surface,
/// which must outlive it.
class SurfaceSearch {
 public:
  explicit SurfaceSearch(const Surface& surface);

  /// The nearest point of the whole surface. The search ends at the first within `good_enough`.
  SurfaceFoot closest(const Vec3& target, double good_enough = 0) const;

 private:
  /// A piece of the spline, which stays within about `bulge` of the parallelogram center ± across ± along.
  struct Cell {
    Uv middle;
    Vec3 center, across, along;
    double bulge;

    double distance_to(const Vec3& target) const;
  };
  const Surface& surface_;
  std::vector<Cell> cells_;
};

}  // namespace tenon
