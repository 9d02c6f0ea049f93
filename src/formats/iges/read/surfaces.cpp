#include "iges/read/surfaces.hpp"

#include "base/overloaded.hpp"
#include "geom/closest.hpp"
#include "iges/read/analytic_surfaces.hpp"
#include "iges/read/computable.hpp"
#include "iges/read/curves.hpp"
#include "iges/read/splines.hpp"
#include "iges/read/swept_surfaces.hpp"

namespace tenon::iges {
namespace {

Support read_placed(const Record& record, const Transform& map, Bounds bounds, int depth, Report& report);

/// The unit normal at the sender's parameters.
Vec3 senders_normal(const Support& support, Uv uv) {
  const Uv own = support.function ? closest_point_near(support.surface, support.function(uv), uv).uv : uv;
  return normal_at(support.surface, own) * (support.turned_over ? -1 : 1);
}

/// The parallel analytic surface with the same parameters, `distance` along the normal, if there is one.
std::optional<Surface> parallel_surface(Surface surface, double distance) {
  const bool exists = std::visit(
      Overloaded{[&](Plane& plane) {
                   plane.frame.origin += plane.frame.z * distance;
                   return true;
                 },
                 [&](Cone& cone) {
                   const double outward = distance / std::hypot(1, cone.slope);
                   cone.radius += outward;
                   cone.frame.origin -= cone.frame.z * (outward * cone.slope);
                   return true;
                 },
                 [&](Torus& torus) { return (torus.minor += distance) > std::max(0.0, -torus.major); },
                 [&](NurbsSurface&) { return false; }, [&](auto& round) { return (round.radius += distance) > 0; }},
      surface);
  return exists ? std::optional(std::move(surface)) : std::nullopt;
}

/// Type 140. Its indicator is the normal, at the middle of the range, on the side that a positive distance goes to.
Support read_offset_surface(const Record& record, Bounds bounds, int depth, Report& report) {
  if (depth == kDeepestOffset) record.reject("is made of itself, or of too many offsets");
  Parameters in = record.parameters();
  const Vec3 indicator = in.point();
  double distance = in.real();
  const Support base = read_placed(record.follow(in.integer()), {}, bounds, depth + 1, report);
  const bool finite = std::isfinite(base.range.v.width());
  if (dot(indicator, senders_normal(base, finite ? base.range.at(0.5, 0.5) : Uv{})) < 0) distance = -distance;
  const auto function = [base, distance](Uv uv) { return base.point(uv) + senders_normal(base, uv) * distance; };

  Support support = base;
  if (const auto* spline = std::get_if<NurbsSurface>(&base.surface)) {
    const UvBox domain = spline->domain();
    support = fitted_support(function, {spline->u.breaks(domain.u), spline->v.breaks(domain.v)}, record, report);
    support.range = base.range;
    support.readings = base.readings;
    support.box = base.box;
  } else if (auto parallel = parallel_surface(base.surface, base.turned_over ? -distance : distance)) {
    support.surface = std::move(*parallel);
    support.function = function;
    support.outside.reset();
    const Transform shift{.origin = frame_of(support.surface)->origin - frame_of(base.surface)->origin};
    for (Trim& piece : support.rim) piece.arc = transformed(piece.arc, shift);
  } else {
    record.reject("is offset by more than its radius");
  }
  return support;
}

Support read_ranged_spline(const Record& record) {
  RangedSurface read = read_spline_surface(record);
  Support support = spline_support(std::move(read.surface));
  for (int axis = 0; axis < 2; ++axis) support.readings[axis].push_back(Reading::fraction_of(read.range[axis]));
  support.box = read.range;
  return support;
}

Support read_local(const Record& record, Shape shape, Bounds bounds, int depth, Report& report) {
  switch (record.type()) {
    case 108:
      return read_plane(record, report);
    case 114:
      return spline_support(read_polynomial_surface(record));
    case 118:
      return read_ruled_surface(record, report);
    case 120:
      return read_revolved_surface(record, shape, report);
    case 122:
      return read_extruded_surface(record, shape, report);
    case 128:
      return read_ranged_spline(record);
    case 140:
      return read_offset_surface(record, bounds, depth, report);
    case 190:
    case 192:
    case 194:
    case 196:
    case 198:
      return read_analytic_surface(record);
    default:
      record.reject("is not a surface");
  }
}

/// The box of an analytic surface as a spline, which any map can take.
Support as_spline(const Support& analytic) {
  Support support =
      spline_support(to_nurbs(analytic.surface, *analytic.box), [analytic](Uv uv) { return analytic.point(uv); });
  support.turned_over = analytic.turned_over;
  support.range = analytic.range;
  support.readings = analytic.readings;
  return support;
}

Support read_placed(const Record& record, const Transform& outer, Bounds bounds, int depth, Report& report) {
  const Transform map = outer * record.matrix();
  require_computable(map, record);
  if (!std::isnormal(map.determinant())) record.reject("is flattened by its matrix");
  const std::size_t reported = report.size();
  Support support = read_local(record, Shape::simplest, bounds, depth, report);
  const auto serves = [&] {
    return keeps_kind(support.surface, map) && (bounds == Bounds::trims || support.is_bounded());
  };
  if (!serves() && (record.type() == 120 || record.type() == 122)) {
    report.resize(reported);
    support = read_local(record, Shape::spline, bounds, depth, report);
  }
  if (!serves() && support.box) support = as_spline(support);
  if (!serves())
    record.reject(bounds == Bounds::natural ? "has no bounds" : "is unbounded, and is distorted by its matrix");

  for (std::size_t i = reported; i < report.size(); ++i) {
    if (report[i].size) *report[i].size *= length(map.x);
  }
  support = transformed(std::move(support), map);
  require_computable(support.surface, record);
  for (const Trim& piece : support.rim) require_computable(piece.arc, record);
  return support;
}

}  // namespace

Support read_support(const Record& record, const Transform& map, Bounds bounds, Report& report) {
  return read_placed(record, map, bounds, 0, report);
}

}  // namespace tenon::iges
