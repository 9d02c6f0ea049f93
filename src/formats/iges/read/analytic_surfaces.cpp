#include "iges/read/analytic_surfaces.hpp"

#include "iges/read/curves.hpp"

namespace tenon::iges {
namespace {

constexpr Interval kEverywhere{-kInfinity, kInfinity}, kFullTurn{0, kTurn};

Vec3 read_direction(const Record& owner, int pointer) {
  const Record record = owner.follow(pointer, 123);
  const Vec3 direction = record.matrix().vector(record.parameters().point());
  if (normalized(direction) == Vec3{}) record.reject("is zero");
  return direction;
}

double read_radius(Parameters& in) {
  const double radius = in.real();
  if (radius <= 0) in.reject("has a radius that is not positive");
  return radius;
}

/// The last field of form 1 is the direction from which u is counted. Form 0 has no parameters.
Frame read_frame(const Record& record, Parameters& in, const Vec3& origin, const Vec3& axis) {
  const int reference = record.form() == 0 ? 0 : in.integer();
  return Frame::along(origin, axis, reference == 0 ? Vec3{} : read_direction(record, reference));
}

Support read_cone(const Record& record, Parameters& in, const Vec3& origin, const Vec3& axis) {
  const double radius = in.real(), angle = in.real() * kDegrees.scale;
  if (radius < 0 || angle == 0 || std::abs(angle) >= kPi / 2) record.reject("has an impossible radius or angle");
  const Cone cone{read_frame(record, in, origin, axis), radius, std::tan(angle)};
  // Some count v along the slant.
  return {.surface = cone, .range = {kFullTurn, kEverywhere}, .readings = {{{kDegrees, {}}, {{}, {std::cos(angle)}}}}};
}

Support read_sphere(const Record& record, Parameters& in, const Vec3& center) {
  const double radius = read_radius(in);
  const int axis = record.form() == 0 ? 0 : in.integer();
  const Frame frame = read_frame(record, in, center, axis == 0 ? Vec3{0, 0, 1} : read_direction(record, axis));
  const UvBox whole{kFullTurn, {-kPi / 2, kPi / 2}};
  return {
      .surface = Sphere{frame, radius}, .range = whole, .readings = {{{kDegrees, {}}, {kDegrees, {}}}}, .box = whole};
}

/// The specification's u goes round the tube, and its v clockwise round the axis.
Support read_torus(const Record& record, Parameters& in, const Vec3& center, const Vec3& axis) {
  const double major = read_radius(in), minor = read_radius(in);
  const Torus torus{read_frame(record, in, center, axis), major, minor};
  return {.surface = torus,
          .function =
              [surface = Surface(torus)](Uv uv) {
                return point_at(surface, {-uv.v, uv.u});
              },
          .range = {kFullTurn, kFullTurn},
          .readings = {{{kDegrees, {}}, {kDegrees, {}, {-kDegrees.scale, kTurn}, {-1, kTurn}}}},
          .box = UvBox{kFullTurn, torus.is_ring() ? kFullTurn : domain_of(torus).v}};
}

Support read_shape(const Record& record) {
  Parameters in = record.parameters();
  const Vec3 origin = read_points(record.follow(in.integer(), 116)).front();
  if (record.type() == 196) return read_sphere(record, in, origin);
  const Vec3 axis = read_direction(record, in.integer());
  if (record.type() == 194) return read_cone(record, in, origin, axis);
  if (record.type() == 198) return read_torus(record, in, origin, axis);
  if (record.type() == 190)
    return {.surface = Plane{read_frame(record, in, origin, axis)}, .range = {kEverywhere, kEverywhere}};
  const double radius = read_radius(in);
  return {.surface = Cylinder{read_frame(record, in, origin, axis), radius},
          .range = {kFullTurn, kEverywhere},
          .readings = {{{kDegrees, {}}, {Reading{}}}}};
}

}  // namespace

Support read_plane(const Record& record, Report& report) {
  Parameters in = record.parameters();
  const Vec3 normal = in.point();
  if (normalized(normal) == Vec3{}) record.reject("has no normal");
  const Vec3 origin = normal * (in.real() / squared_length(normal));
  Support support{
      .surface = Plane{Frame::along(origin, normal, {1, 0, 0})}, .range = {kEverywhere, kEverywhere}, .readings = {}};
  if (const int rim = in.integer()) support.rim = read_curve(record.follow(rim), {}, report);
  return support;
}

Support read_analytic_surface(const Record& record) {
  Support support = read_shape(record);
  if (record.form() == 0) support.readings = {};
  return support;
}

}  // namespace tenon::iges
