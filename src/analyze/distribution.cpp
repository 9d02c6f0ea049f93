#include "analyze/distribution.hpp"

namespace tenon::analyze {

void Symmetric::add_square(const Vec3& v, double factor) {
  const Vec3 w = v * factor;
  *this += {w.x * v.x, w.y * v.y, w.z * v.z, w.x * v.y, w.y * v.z, w.z * v.x};
}

Symmetric& Symmetric::operator+=(const Symmetric& other) {
  return *this = {xx + other.xx, yy + other.yy, zz + other.zz, xy + other.xy, yz + other.yz, zx + other.zx};
}

Symmetric metric_of(const Transform& map) {
  const auto& [x, y, z, origin] = map;
  return {dot(x, x), dot(y, y), dot(z, z), dot(x, y), dot(y, z), dot(z, x)};
}

Distribution Distribution::from_moments(const Vec3& origin, double amount, const Vec3& first, Symmetric second,
                                        double error) {
  const Vec3 offset = amount != 0 ? first / amount : Vec3{};
  second.add_square(offset, -amount);
  return {amount, error, origin + offset, second};
}

void Distribution::add(const Distribution& other) {
  const double sum = amount + other.amount, share = sum != 0 ? other.amount / sum : 0;
  const Vec3 apart = other.center - center;
  spread += other.spread;
  spread.add_square(apart, amount * share);
  center += apart * share;
  amount = sum;
  error += other.error;
}

Distribution Distribution::placed(const Transform& map, double factor) const {
  const Vec3 x{map.x.x, map.y.x, map.z.x}, y{map.x.y, map.y.y, map.z.y}, z{map.x.z, map.y.z, map.z.z};  // its rows
  const auto entry = [&](const Vec3& a, const Vec3& b) { return factor * dot(a, spread.times(b)); };
  return {amount * factor,
          error * factor,
          map.point(center),
          {entry(x, x), entry(y, y), entry(z, z), entry(x, y), entry(y, z), entry(z, x)}};
}

}  // namespace tenon::analyze
