// Solids given as Boolean combinations of primitives and of other parts.
#pragma once

#include <variant>
#include <vector>

#include "base/table.hpp"
#include "geom/curve.hpp"
#include "model/attributes.hpp"

namespace tenon {

struct Part;

/// Primitives stand at the origin along z; a CsgNode's placement moves them, and may stretch or shear them.
namespace csg {

/// From the origin to `size`, narrowing in x to `top_x` at y = size.y: a block where top_x equals size.x.
struct Wedge {
  Vec3 size;
  double top_x = 0;
};

struct Frustum {
  double height = 0, base_radius = 0, top_radius = 0;
};

struct Ball {
  double radius = 0;
};

struct Ring {
  double major = 0, minor = 0;
};

/// A closed profile in the plane y = 0, turned about z.
struct Revolution {
  std::vector<Arc> profile;
  double angle = kTurn;
};

/// A closed profile in the plane z = 0, moved along `offset`.
struct Extrusion {
  std::vector<Arc> profile;
  Vec3 offset;
};

enum class Operation { unite, intersect, subtract };

struct Boolean {
  Operation operation = Operation::unite;
  int left = 0, right = 0;  ///< Earlier nodes of the same tree.
};

}  // namespace csg

struct CsgNode {
  std::variant<csg::Wedge, csg::Frustum, csg::Ball, csg::Ring, csg::Revolution, csg::Extrusion, Id<Part>, csg::Boolean>
      solid;
  Transform placement;
  Attributes attributes;
};

/// Operands stand before their uses and the last node is the result, so a tree is walked without recursion, and a
/// shared subtree once.
struct CsgTree {
  std::vector<CsgNode> nodes;
};

}  // namespace tenon
