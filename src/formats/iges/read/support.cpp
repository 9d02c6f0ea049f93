#include "iges/read/support.hpp"

#include <fmt/core.h>

#include "geom/fit.hpp"
#include "geom/row_gap.hpp"
#include "iges/read/curves.hpp"
#include "iges/syntax/entity_names.hpp"

namespace tenon::iges {
namespace {

/// Whether the first and last rows of control points across `axis` coincide, and are not both a single pole.
bool is_closed(const NurbsSurface& spline, int axis) {
  const int last = spline.knots(axis).count() - 1;
  return last >= 2 && seam_gap(spline, axis) < 1e-5 * row_gap(spline, axis, last / 2);
}

UvBox transformed(const UvBox& box, const Transform& map) {
  UvBox image;
  for (const double corner : {0.0, 1.0}) image.add(as_uv(map.point(as_vec3(box.at(corner, corner)))));
  return image;
}

}  // namespace

Vec3 Support::point(Uv uv) const {
  if (function) return function(uv);
  if (const NurbsSurface* spline = own_spline()) {
    for (int axis = 0; axis < 2; ++axis) {
      const Interval domain = spline->knots(axis).range();
      if (closed[axis] && !domain.contains(uv[axis]))
        uv[axis] = nearest_turn(uv[axis], domain.middle(), domain.width());
    }
  }
  return point_at(surface, uv);
}

Support spline_support(NurbsSurface spline, std::function<Vec3(Uv)> function) {
  const UvBox domain = spline.domain();
  const std::array closed{is_closed(spline, 0), is_closed(spline, 1)};
  return {
      .surface = std::move(spline), .function = std::move(function), .range = domain, .closed = closed, .box = domain};
}

Support fitted_support(const std::function<Vec3(Uv)>& function, const std::array<std::vector<double>, 2>& breaks,
                       const Record& record, Report& report) {
  const UvBox domain{{breaks[0].front(), breaks[0].back()}, {breaks[1].front(), breaks[1].back()}};
  Box extent;
  for (const double u : {0.0, 0.4, 1.0}) {
    for (const double v : {0.0, 0.4, 1.0}) extent.add(function(domain.at(u, v)));
  }
  FittedSurface fitted = fit_surface(function, breaks[0], breaks[1], kFitAccuracy * extent.diagonal());
  record.count_fit(fitted.surface.points.size());
  if (!std::isfinite(fitted.error)) record.reject("cannot be evaluated everywhere");
  warn(report, "iges-approximated", record.source(),
       fmt::format("the {} has no exact form, and a spline was fitted to it", entity_name(record.type())),
       fitted.error);
  return spline_support(std::move(fitted.surface));
}

Support transformed(Support support, const Transform& map) {
  if (map == Transform{}) return support;
  if (!support.function && !support.own_spline()) {
    support.function = [surface = support.surface](Uv uv) { return point_at(surface, uv); };
  }
  if (support.function) {
    support.function = [map, function = std::move(support.function)](Uv uv) { return map.point(function(uv)); };
  }
  TransformedSurface image = transformed(support.surface, map);
  support.surface = std::move(image.surface);
  support.turned_over ^= image.turned_over != (map.determinant() < 0);
  if (support.box) support.box = transformed(*support.box, image.parameters);
  for (Trim& piece : support.rim) piece.arc = transformed(piece.arc, map);
  if (support.outside) support.outside = map.point(*support.outside);
  return support;
}

}  // namespace tenon::iges
