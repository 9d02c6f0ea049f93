#include "render/camera.hpp"

namespace tenon::draw {
namespace {

/// The share of the picture's width or height that the subject fills.
constexpr double kFill = 0.84;

double radians(double degrees) { return degrees * kPi / 180; }

/// Exact at right angles, so that a named view looks exactly along an axis.
Uv cosine_and_sine(double degrees) {
  const Uv both{std::cos(radians(degrees)), std::sin(radians(degrees))};
  return std::fmod(degrees, 90) == 0 ? Uv{std::round(both.u), std::round(both.v)} : both;
}

Frame frame_for(const View& view, const Vec3& origin, const Vec3& up) {
  const Vec3 side{1, 0, 0};
  const Vec3 front = cross(side, up);
  const Uv turn = cosine_and_sine(view.azimuth_degrees);
  const Uv tilt = cosine_and_sine(view.elevation_degrees);
  const Vec3 right = side * turn.u - front * turn.v;
  const Vec3 to_eye = (front * turn.u + side * turn.v) * tilt.u + up * tilt.v;
  return {origin, right, cross(to_eye, right), to_eye};
}

}  // namespace

Camera::Camera(const Subject& subject, const RenderOptions& options)
    : up_(options.view.up == View::Up::z ? Vec3{0, 0, 1} : Vec3{0, 1, 0}),
      half_size_{options.width / 2.0, options.height / 2.0} {
  const View& view = options.view;
  frame_ = frame_for(view, subject.box().center(), up_);
  if (subject.box().diagonal() > 0) radius_ = subject.box().diagonal() / 2;
  if (view.perspective_degrees) eye_distance_ = radius_ / std::sin(radians(*view.perspective_degrees) / 2);

  UvBox seen;
  subject.for_each_point([&](const Vec3& point) { seen.add(on_plane(point)); });
  if (std::max(seen.u.width(), seen.v.width()) < 1e-6 * radius_) {  // A point, or a line seen end on.
    seen = {{-radius_, radius_}, {-radius_, radius_}};
  }
  middle_ = view.target ? on_plane(*view.target) : seen.at(0.5, 0.5);
  scale_ = view.zoom * kFill / std::max(seen.u.width() / options.width, seen.v.width() / options.height);
}

double Camera::magnification(double nearness) const {
  // Only wires that were not framed can come as far as the eye.
  return eye_distance_ ? 1 / std::max(1 - nearness / *eye_distance_, 1e-3) : 1;
}

Uv Camera::on_plane(const Vec3& point) const {
  const Vec3 local = frame_.local_point(point);
  return as_uv(local) * magnification(local.z);
}

ScreenPoint Camera::project(const Vec3& point) const {
  const Uv offset = (on_plane(point) - middle_) * scale_;
  return {half_size_.u + offset.u, half_size_.v - offset.v};
}

trace::Ray Camera::ray_through(ScreenPoint at) const {
  const Vec3 aim = as_vec3(middle_ + Uv{at.u - half_size_.u, half_size_.v - at.v} * (1 / scale_));
  const Vec3 start = eye_distance_ ? Vec3{0, 0, *eye_distance_} : aim + Vec3{0, 0, 2 * radius_};
  return {frame_.point(start), frame_.vector(normalized(aim - start))};
}

trace::Ray Camera::ray_to_eye(const Vec3& point) const {
  if (!eye_distance_) return {point, frame_.z};
  const Vec3 way = frame_.point({0, 0, *eye_distance_}) - point;
  return {point, way, 0, length(way)};
}

}  // namespace tenon::draw
