#include "facets/form.hpp"

#include "geom/transform.hpp"

namespace tenon::facets {

Form::Foot Form::foot_of(const Vec3& point) const {
  const Vec3 arm = point - origin;
  const double height = dot(arm, axis);
  const Vec3 across = arm - axis * height;
  const double reach = length(across);
  const Vec3 radial = reach > 0 ? across / reach : Vec3{};
  switch (kind) {
    case plane:
      return {height, axis, radial, reach};
    case cylinder:
      return {reach - radius, radial, radial, reach};
    case cone: {
      const double cosine = std::cos(second), sine = std::sin(second);
      return {(reach - radius) * cosine - height * sine, radial * cosine - axis * sine, radial, reach};
    }
    case sphere:
      return {length(arm) - radius, normalized(arm), radial, reach};
    case torus:
      break;
  }
  const Vec3 from_spine = arm - radial * radius;
  return {length(from_spine) - second, normalized(from_spine), radial, reach};
}

Surface Form::surface() const {
  const Frame frame = Frame::along(origin, axis);
  switch (kind) {
    case plane:
      return Plane{frame};
    case cylinder:
      return Cylinder{frame, radius};
    case cone:
      return Cone{frame, radius, std::tan(second)};
    case sphere:
      return Sphere{frame, radius};
    case torus:
      break;
  }
  return Torus{frame, radius, second};
}

// Damped least squares on the tangent planes.
Vec3 onto(std::span<const Form> forms, Vec3 point) {
  for (int step = 0; step < 6; ++step) {
    Transform spread = scaling(1e-3);
    Vec3 pull;
    for (const Form& form : forms) {
      const Form::Foot foot = form.foot_of(point);
      const Vec3& n = foot.normal;
      spread = {spread.x + n * n.x, spread.y + n * n.y, spread.z + n * n.z};
      pull -= n * foot.offset;
    }
    point += inverse(spread).vector(pull);
  }
  return point;
}

double distance_to(std::span<const Form> forms, const Vec3& point) {
  double furthest = 0;
  for (const Form& form : forms) furthest = std::max(furthest, form.distance_to(point));
  return furthest;
}

}  // namespace tenon::facets
