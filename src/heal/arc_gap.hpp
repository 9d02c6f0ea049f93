#pragma once

#include "geom/curve.hpp"

namespace tenon::heal {

/// A stretch of a curve that something else owns.
struct ArcView {
  const Curve* curve;
  Interval range;

  Vec3 at(double fraction) const { return point_at(*curve, range.at(fraction)); }
};

struct ArcGap {
  double gap;     ///< Infinite where it is beyond the limit.
  bool opposite;  ///< The two run opposite ways.
};

/// The widest distance found between two arcs that are meant to be the same, however each is parameterised.
ArcGap gap_between(const ArcView& a, const ArcView& b, double limit);

}  // namespace tenon::heal
