// Making Boolean trees, and telling which points they hold without any ray.
#pragma once

#include <random>

#include "geom/transform.hpp"
#include "model/model.hpp"

namespace tenon::test {

class Dice {
 public:
  explicit Dice(int seed) : bits_(seed) {}

  double between(double low, double high) { return low + (high - low) * static_cast<double>(bits_() >> 11) * 0x1p-53; }
  int below(int count) { return static_cast<int>(bits_() % count); }
  Vec3 point(double reach) { return {between(-reach, reach), between(-reach, reach), between(-reach, reach)}; }
  Transform motion(double reach);
  /// A motion that also stretches, shears and perhaps mirrors.
  Transform distortion(double reach);

 private:
  std::mt19937_64 bits_;
};

/// Each call adds a node, and returns its index.
class TreeMaker {
 public:
  int add(csg::Primitive primitive, const Transform& placement = {}) {
    return add(CsgNode{std::move(primitive), placement});
  }
  int block(const Vec3& low, const Vec3& high) { return add(csg::Wedge{high - low, high.x - low.x}, translation(low)); }
  int ball(double radius, const Vec3& center = {}) { return add(csg::Ball{radius}, translation(center)); }
  int unite(int left, int right) { return add(CsgNode{csg::Boolean{csg::Operation::unite, left, right}}); }
  int intersect(int left, int right) { return add(CsgNode{csg::Boolean{csg::Operation::intersect, left, right}}); }
  int subtract(int left, int right) { return add(CsgNode{csg::Boolean{csg::Operation::subtract, left, right}}); }
  int add(CsgNode node);

  CsgNode& last() { return tree_.nodes.back(); }
  const CsgTree& tree() const { return tree_; }
  /// The earlier parts and then this tree under `placement`, healed. It throws if that reports an error.
  Model model(const Transform& placement = {}, Model earlier = {}) const;

 private:
  CsgTree tree_;
};

std::vector<Arc> polygon(const std::vector<Vec3>& corners);

inline constexpr int kPrimitiveKinds = 15;
/// About one across. The kinds include the awkward forms of each primitive, and the last is a half space.
csg::Primitive some_primitive(int kind, Dice& dice);

/// For a tree of primitives and Booleans.
bool holds(const CsgTree& tree, const Vec3& point);

/// From the origin to `size`, as triangles with a patch for each side.
TriangleMesh mesh_block(const Vec3& size);

}  // namespace tenon::test
