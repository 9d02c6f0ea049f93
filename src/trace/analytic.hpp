// Faces on planes, cylinders, cones, spheres and tori, which a line meets in closed form.
#pragma once

#include <variant>
#include <vector>

#include "trace/beam.hpp"
#include "trace/probe.hpp"

namespace tenon::trace {

class AnalyticFace {
 public:
  /// Adds boxes that together hold the face and its reach. The surface is not a spline.
  AnalyticFace(const Surface& surface, const TrimmedFace& face, const PartScale& scale, std::vector<Box>& boxes);

  /// Adds every root of the face.
  void intersect(const TrimmedFace& face, Probe& probe) const;
  /// Takes the face's crossings for those lanes, and returns the ones that it leaves to be solved singly.
  LaneSet intersect(const TrimmedFace& face, LaneSet lanes, BeamProbe& probe) const;

 private:
  Surface surface_;
  Box box_;
};

/// Boxes that together hold a face on an analytic surface, as many as are worth `box_cost` each.
std::vector<Box> analytic_boxes(const Surface& surface, const TrimmedFace& face, double box_cost);

}  // namespace tenon::trace
