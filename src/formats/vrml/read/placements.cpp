#include "vrml/read/placements.hpp"

#include "geom/transform.hpp"

namespace tenon::vrml {
namespace {

Transform rotation_in(const View& node, std::string_view field) {
  if (!node.has(field)) return {};
  const std::vector<double> numbers = node.tuple(field, {0, 0, 1, 0});
  if (Vec3{numbers[0], numbers[1], numbers[2]} == Vec3{} && numbers[3] != 0) {
    node.warn_of_value(field, "has no axis, and is ignored");
  }
  return rotation_of(numbers);
}

/// Authors flatten a shape with one factor of zero, but a placement must have an inverse.
Transform scale_in(const View& node, std::string_view field) {
  Vec3 factors = node.triple(field, {1, 1, 1});
  for (int axis = 0; axis < 3; ++axis) {
    const double others = std::min(std::abs(factors[(axis + 1) % 3]), std::abs(factors[(axis + 2) % 3]));
    if (factors[axis] != 0 || others == 0) continue;
    factors[axis] = 1e-6 * others;
    node.warn_of_value(field, "is zero along one axis; took a millionth of the others");
  }
  return {{factors.x, 0, 0}, {0, factors.y, 0}, {0, 0, factors.z}, {}};
}

/// Points are rows, and are multiplied from the left.
Transform matrix_in(const View& node) {
  const std::vector<double> m = node.tuple("matrix", {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1});
  if (m[3] != 0 || m[7] != 0 || m[11] != 0 || m[15] == 0) {
    node.warn_of_value("matrix", "has a perspective, which is ignored");
  }
  const auto row = [&](int first) { return Vec3{m[first], m[first + 1], m[first + 2]} / (m[15] == 0 ? 1 : m[15]); };
  return {row(0), row(4), row(8), row(12)};
}

}  // namespace

Transform rotation_of(std::span<const double> numbers) {
  const Vec3 axis{numbers[0], numbers[1], numbers[2]};
  return length(axis) > 0 ? rotation({}, axis, numbers[3]) : Transform{};
}

Transform placement_of(const View& node) {
  if (node.type() == "MatrixTransform") return matrix_in(node);
  if (node.type() == "RotationXYZ") {
    const std::string_view axis = node.word("axis", "X");
    return rotation({},
                    axis == "Z"   ? Vec3{0, 0, 1}
                    : axis == "Y" ? Vec3{0, 1, 0}
                                  : Vec3{1, 0, 0},
                    node.real("angle", 0));
  }
  Transform scale = scale_in(node, node.node().file->version == Version::vrml1 ? "scaleFactor" : "scale");
  if (scale != scaling(scale.x.x)) {
    const Transform axes = rotation_in(node, "scaleOrientation");
    scale = axes * scale * inverse(axes);
  }
  Transform map = rotation_in(node, "rotation") * scale;
  const Vec3 center = node.triple("center", {});
  map.origin = node.triple("translation", {}) + (center - map.vector(center));
  return map;
}

}  // namespace tenon::vrml
