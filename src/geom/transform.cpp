#include "geom/transform.hpp"

namespace tenon {

Transform rotation(const Vec3& center, const Vec3& axis, double angle) {
  const Vec3 unit = normalized(axis);
  const double c = std::cos(angle), s = std::sin(angle);
  const auto turned = [&](const Vec3& v) { return v * c + cross(unit, v) * s + unit * (dot(unit, v) * (1 - c)); };
  return {turned({1, 0, 0}), turned({0, 1, 0}), turned({0, 0, 1}), center - turned(center)};
}

Transform inverse(const Transform& map) {
  const double determinant = map.determinant();
  const Vec3 a = cross(map.y, map.z) / determinant;
  const Vec3 b = cross(map.z, map.x) / determinant;
  const Vec3 c = cross(map.x, map.y) / determinant;
  Transform back{{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}, {}};
  back.origin = -back.vector(map.origin);
  return back;
}

Vec3 transformed_normal(const Transform& map, const Vec3& normal) {
  const Transform cofactors{cross(map.y, map.z), cross(map.z, map.x), cross(map.x, map.y), {}};
  return normalized(cofactors.vector(map.determinant() < 0 ? -normal : normal));
}

std::optional<double> uniform_scale(const Transform& map, double slack) {
  const double square = (squared_length(map.x) + squared_length(map.y) + squared_length(map.z)) / 3;
  for (const double defect : {squared_length(map.x) - square, squared_length(map.y) - square, dot(map.x, map.y),
                              dot(map.y, map.z), dot(map.z, map.x)}) {
    if (!(std::abs(defect) < 2 * slack * square)) return std::nullopt;
  }
  return std::sqrt(square);
}

Box transformed(const Box& box, const Transform& map) {
  if (box.empty()) return box;
  const Vec3 half = (box.max - box.min) / 2;
  Vec3 reach;
  for (int k = 0; k < 3; ++k) {
    reach[k] = std::abs(map.x[k]) * half.x + std::abs(map.y[k]) * half.y + std::abs(map.z[k]) * half.z;
  }
  const Vec3 center = map.point(box.center());
  return {center - reach, center + reach};
}

}  // namespace tenon
