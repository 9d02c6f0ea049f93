// The records of curves, surfaces and pcurves, with the parameters that ACIS gives them.
#pragma once

#include "model/brep.hpp"
#include "sat/write/block.hpp"

namespace tenon::sat::out {

/// The curve of an edge: a line by its length, an ellipse by the angle from its major axis, a spline as it is.
class EdgeCurve {
 public:
  EdgeCurve(const Curve& curve, Interval range);

  /// In the new parameters. Those of a reversed coedge are the negatives of its edge's.
  Interval range(bool reversed = false) const { return reversed ? Interval{-range_.max, -range_.min} : range_; }
  /// A curve that has the edge's old parameters, as a spline that has those of the coedge.
  NurbsCurve follower(const Curve& pcurve, bool reversed) const;

  void write(Block& out, Label label) const;

 private:
  const Curve& curve_;
  Interval old_range_, range_;
  double scale_ = 1, shift_ = 0;  ///< The old parameter is scale * new + shift.
};

/// The surface of a face, and the pcurves on it.
class FaceSurface {
 public:
  /// Writes the surface's record.
  FaceSurface(Block& out, Label label, const Brep& brep, const Face& face);

  /// `pcurve` is in tenon's parameter plane.
  void write_pcurve(Label label, NurbsCurve pcurve) const;

 private:
  std::string_view name() const;
  void write_analytic() const;
  Transform to_acis_parameters() const;

  Block& out_;
  const Surface& surface_;
  double base_height_ = 0;  ///< Of the circle that a cone is given by.
  Subtype spline_{};
};

/// For a face that needs no pcurves.
void write_plane(Block& out, Label label, const Plane& plane);

}  // namespace tenon::sat::out
