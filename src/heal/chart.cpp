#include "heal/chart.hpp"

#include <algorithm>
#include "geom/row_gap.hpp"

namespace tenon::heal {
namespace {

/// Control point `along` of the first or last row across `axis`. Knots are clamped, so those rows are the sides.
const Vec4& on_side(const NurbsSurface& spline, int axis, bool last, int along) {
  const int across = last ? spline.knots(axis).count() - 1 : 0;
  return axis == 0 ? spline.at(across, along) : spline.at(along, across);
}

Box side_box(const NurbsSurface& spline, int axis, bool last) {
  Box box;
  for (int i = 0; i < spline.knots(1 - axis).count(); ++i) box.add(on_side(spline, axis, last, i).point());
  return box;
}

bool sides_meet(const NurbsSurface& spline, int axis, double tolerance) {
  if (seam_gap(spline, axis) > tolerance) return false;
  // The sides of a thin strip are close too, but it never leaves them.
  Uv middle = spline.domain().at(0.5, 0.5), side = middle;
  side[axis] = spline.knots(axis).range().min;
  return distance(spline.point(middle), spline.point(side)) > 4 * tolerance;
}

}  // namespace

Chart::Chart(const Surface& surface, double tolerance)
    : domain(domain_of(surface)), period{period_of(surface, 0), period_of(surface, 1)} {
  const auto* spline = std::get_if<NurbsSurface>(&surface);
  if (spline == nullptr) {
    for (const double v : {domain.v.min, domain.v.max}) {
      if (std::isfinite(v)) poles.push_back({1, v, point_at(surface, {0, v})});
    }
    return;
  }
  for (int axis = 0; axis < 2; ++axis) {
    const std::size_t known = poles.size();
    for (const bool last : {false, true}) {
      const Box side = side_box(*spline, axis, last);
      if (side.diagonal() <= tolerance) poles.push_back({axis, domain[axis].at(last ? 1 : 0), side.center()});
    }
    if (poles.size() == known && sides_meet(*spline, axis, tolerance)) period[axis] = domain[axis].width();
  }
}

Uv Chart::wrapped(Uv uv) const {
  for (int axis = 0; axis < 2; ++axis) {
    if (!domain[axis].contains(uv[axis])) uv[axis] = nearest_turn(uv[axis], domain[axis].middle(), period[axis]);
  }
  return uv;
}

const Pole* Chart::pole_at(int axis, double value) const {
  const auto pole = std::ranges::find_if(poles, [&](const Pole& p) { return p.axis == axis && p.value == value; });
  return pole == poles.end() ? nullptr : &*pole;
}

bool Chart::is_closed() const {
  const auto shut = [&](int axis) {
    return period[axis] > 0 ||
           (pole_at(axis, domain[axis].min) != nullptr && pole_at(axis, domain[axis].max) != nullptr);
  };
  return is_periodic() && shut(0) && shut(1);
}

}  // namespace tenon::heal
