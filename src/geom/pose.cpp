#include "geom/pose.hpp"

#include <utility>

namespace tenon {
namespace {

using Columns = std::array<Vec3, 3>;

/// Viewers work in single precision, and cannot show a shear below this.
constexpr double kLeastShear = 1e-7;

bool perpendicular(const Vec3& a, const Vec3& b, double slack) {
  return std::abs(dot(a, b)) <= slack * length(a) * length(b);
}

/// Of a rotation matrix, starting from the largest component so as not to divide by a small one.
std::array<double, 4> quaternion(const Columns& m) {
  const double trace = m[0].x + m[1].y + m[2].z;
  std::array<double, 4> q{m[1].z - m[2].y, m[2].x - m[0].z, m[0].y - m[1].x, 1 + trace};
  double largest = q[3];
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    if (1 + 2 * m[i][i] - trace <= largest) continue;
    q[i] = largest = 1 + 2 * m[i][i] - trace;
    q[j] = m[i][j] + m[j][i];
    q[k] = m[i][k] + m[k][i];
    q[3] = m[j][k] - m[k][j];
  }
  const double size = std::hypot(std::hypot(q[0], q[1], q[2]), q[3]);
  for (double& component : q) component /= size;
  return q;
}

/// The columns must be perpendicular. A mirror becomes a negative scale in x.
Pose pose_of(Columns columns, const Vec3& translation) {
  Vec3 scale{length(columns[0]), length(columns[1]), length(columns[2])};
  if (dot(columns[0], cross(columns[1], columns[2])) < 0) scale.x = -scale.x;
  for (int i = 0; i < 3; ++i) columns[i] = columns[i] / scale[i];
  return {translation, quaternion(columns), scale};
}

}  // namespace

// One-sided Jacobi rotations find the rotation V for which the columns of A V are perpendicular; then A = (A V) V'.
std::vector<Pose> poses_of(const Transform& map) {
  if (perpendicular(map.x, map.y, kLeastShear) && perpendicular(map.y, map.z, kLeastShear) &&
      perpendicular(map.z, map.x, kLeastShear)) {
    return {pose_of({map.x, map.y, map.z}, map.origin)};
  }
  Columns a{map.x, map.y, map.z}, v{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (int step = 0; step < 30; ++step) {
    const int i = step % 3, j = (i + 1) % 3;
    if (perpendicular(a[i], a[j], 1e-15)) continue;
    const double angle = std::atan(2 * dot(a[i], a[j]) / (squared_length(a[i]) - squared_length(a[j]))) / 2;
    const double cosine = std::cos(angle), sine = std::sin(angle);
    for (Columns* matrix : {&a, &v}) {
      const Vec3 first = (*matrix)[i], second = (*matrix)[j];
      (*matrix)[i] = first * cosine + second * sine;
      (*matrix)[j] = second * cosine - first * sine;
    }
  }
  Pose inner{.rotation = quaternion(v)};
  inner.rotation[3] = -inner.rotation[3];
  return {pose_of(a, map.origin), inner};
}

}  // namespace tenon
