#include "opennurbs/read/surfaces.hpp"

#include <fmt/core.h>

#include <utility>

#include "geom/sweep.hpp"
#include "opennurbs/read/curves.hpp"

namespace tenon::opennurbs {
namespace {

/// A sweep's net is the product of two curves. An everyday one is free.
void allow_net(const Decoder& in, std::size_t controls) {
  constexpr std::size_t kEveryday = 256;
  if (controls > kEveryday) in.budget().repeat_bytes(controls * sizeof(Vec4));
}

BoundedSurface bounded(NurbsSurface spline) {
  const UvBox box = spline.domain();
  return {std::move(spline), box};
}

BoundedSurface read_plane(Decoder& in, double scale) {
  const int minor = in.version(1);
  Frame frame = in.plane();
  frame.origin = frame.origin * scale;
  UvBox box{in.interval(), in.interval()};
  if (minor >= 1) box = {in.interval(), in.interval()};  // the first were parameters, and these are lengths
  for (int axis = 0; axis < 2; ++axis) box[axis] = {box[axis].min * scale, box[axis].max * scale};
  return {Plane{frame}, box};
}

BoundedSurface read_revolution(Decoder& in, double scale) {
  const int major = in.byte() / 16;
  in.require(major == 1 || major == 2, "a surface of revolution has an unknown layout");
  const Vec3 from = in.point() * scale, to = in.point() * scale;
  const Interval angles = in.interval(), parameters = major == 2 ? in.interval() : angles;
  in.require(distance(from, to) > 0 && angles.width() > 0 && angles.width() < 2 * kTurn && parameters.width() > 0,
             "a surface of revolution has no sound axis or angle");
  in.skip_box();
  const bool angle_is_v = in.integer() != 0;
  in.require(in.byte() != 0, "a surface of revolution has no curve");
  constexpr std::size_t kControlsInATurn = 9;
  const NurbsCurve profile = as_spline(read_curve(in.object(), scale), in);
  allow_net(in, profile.points.size() * kControlsInATurn);
  NurbsSurface spline = revolved(profile, from, to - from, angles);
  spline.v = rescaled({spline.v, {}}, parameters).knots;
  return bounded(angle_is_v ? spline : transposed(spline));
}

/// One curve moved along another.
BoundedSurface read_sum(Decoder& in, double scale) {
  in.version(1);
  const Vec3 base = in.point() * scale;
  in.skip_box();
  const NurbsCurve first = as_spline(read_curve(in.object(), scale), in);
  const NurbsCurve second = as_spline(read_curve(in.object(), scale), in);
  allow_net(in, first.points.size() * second.points.size());
  NurbsSurface spline{first.knots, second.knots, {}};
  for (const Vec4& b : second.points) {
    for (const Vec4& a : first.points) spline.points.push_back(weighted(base + a.point() + b.point(), a.w * b.w));
  }
  require_sound(in, spline.points);
  return bounded(std::move(spline));
}

}  // namespace

NurbsSurface read_bare_spline(Decoder& in, double scale) {
  in.version(1);
  const SplineHead head = read_spline_head(in);
  const int order_u = in.integer(), order_v = in.integer(), count_u = in.integer(), count_v = in.integer();
  in.raw(8);
  in.skip_box();
  const Knots u = read_knots(in, order_u, count_u), v = read_knots(in, order_v, count_v);
  const NurbsSurface spline =
      transposed({v, u, read_controls(in, head, static_cast<std::size_t>(count_u) * count_v, scale)});
  NurbsSurface clamped = restricted(spline, spline.domain());
  require_sound(in, clamped.points);
  return clamped;
}

BoundedSurface read_surface(Object object, double scale) {
  Decoder& in = object.data;
  if (!is_surface(object.type)) {
    in.refuse(fmt::format("a surface is of a kind that tenon lacks: {}", name_of(object.type)));
  }
  BoundedSurface surface = object.type == Class::plane         ? read_plane(in, scale)
                           : object.type == Class::revolution  ? read_revolution(in, scale)
                           : object.type == Class::sum_surface ? read_sum(in, scale)
                                                               : bounded(read_bare_spline(in, scale));
  in.finish();
  return surface;
}

}  // namespace tenon::opennurbs
