// The shadow of an edge on a surface.
#pragma once

#include <optional>

#include "geom/closest.hpp"
#include "heal/arc_gap.hpp"
#include "heal/chart.hpp"
#include "heal/limits.hpp"

namespace tenon::heal {

/// The poles at which an arc starts and ends, if any.
struct ArcPoles {
  const Pole *start = nullptr, *end = nullptr;
};

/// Projects arcs on one surface. The surface, the chart and the limits must outlive it.
class Projector {
 public:
  Projector(const Surface& surface, const Chart& chart, const Limits& limits)
      : surface_(surface), chart_(chart), limits_(limits) {}

  /// A pcurve with the arc's own parameters. It is continuous, running on past a seam into the next turn, and it
  /// reaches a pole in the direction in which the arc does.
  Curve pcurve(const ArcView& arc, const ArcPoles& poles, const Arc* sketch);

  /// The nearest point of the whole surface.
  SurfaceFoot closest(const Vec3& target, double good_enough = 0);

 private:
  SurfaceFoot first_foot(const Vec3& target, const Arc* sketch);
  SurfaceFoot next_foot(const Vec3& target, Uv seed, double expected_gap);

  const Surface& surface_;
  const Chart& chart_;
  const Limits& limits_;
  std::optional<SurfaceSearch> search_;
  std::size_t searches_left_ = 0;  ///< For the present arc. A walk that keeps losing its way gets no further help.
};

}  // namespace tenon::heal
