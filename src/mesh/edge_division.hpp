// Dividing curves and edges into straight segments.
#pragma once

#include <span>
#include <vector>

#include "mesh/gauge.hpp"

namespace tenon::mesh {

/// A face along an edge.
struct Flank {
  const Gauge* gauge;
  const Curve* pcurve;
  bool reversed;  ///< The face is on the right of the pcurve.
};

struct Division {
  std::vector<double> parameters;  ///< Ascending, the ends included.
  bool complete = true;            ///< Otherwise the curve has wild numbers in it, and was not followed to its end.
};

/// At least `fewest` segments, and otherwise as few as keep both the curve and the surface of each flank within the
/// limits. Kinks and creases fall on the divisions.
Division divide_curve(const Curve& curve, Interval range, std::span<const Flank> flanks, const Limits& limits,
                      int fewest);

/// The parameters of the ends of `count` equal segments.
std::vector<double> divide_evenly(Interval range, int count);

}  // namespace tenon::mesh
