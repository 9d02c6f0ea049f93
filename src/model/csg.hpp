// Solids given as Boolean combinations of primitives and of other parts.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "base/table.hpp"
#include "geom/curve.hpp"
#include "model/attributes.hpp"
#include "model/brep.hpp"

namespace tenon {

struct Part;

/// Primitives stand at the origin along z; a CsgNode's placement moves them, and may mirror, stretch or shear them.
/// A reader keeps a file's sizes in the primitive, and its position and axes in the placement.
///
/// A pipe has no kind of its own. It is the union of a Frustum for each straight run and a Revolution of a circle for
/// each bend, less the same for its bore; ends that meet flush leave no gap.
namespace csg {

/// From the origin to `size`, narrowing in x to `top_x` at y = size.y: a block where top_x equals size.x.
struct Wedge {
  Vec3 size;
  double top_x = 0;
};

/// The convex solid with the flat faces 0123, 4567, 0154, 1265, 2376 and 3047, in either sense. Corners may coincide,
/// down to a tetrahedron.
struct Hexahedron {
  std::array<Vec3, 8> corners;
};

/// From z = 0 to `height`: a cylinder where the radii are equal. One radius may be zero.
struct Frustum {
  double height = 0, base_radius = 0, top_radius = 0;
};

/// Straight lines from an ellipse at z = 0 to one at z = `height`, with these half axes along x and y. Some may be
/// zero. Skew ends are a shear in the placement. Where the two ellipses are similar, a stretched Frustum is the same.
struct Taper {
  double height = 0, base_x = 0, base_y = 0, top_x = 0, top_y = 0;
};

struct Ball {
  double radius = 0;
};

/// With these half axes along x, y and z.
struct Ellipsoid {
  Vec3 radii;
};

/// The points within `minor` of the circle of radius `major` about z.
struct Ring {
  double major = 0, minor = 0;
};

/// The points with z <= 0.
struct HalfSpace {};

/// Closed loops of arcs, head to tail, that do not cross. Each may run either way, and they may stand in any order:
/// the region is what lies inside an odd number of them.
using Profile = std::vector<std::vector<Arc>>;

/// A profile in the half plane y = 0, x >= 0, turned counter-clockwise about z. It may run along the axis.
struct Revolution {
  Profile profile;
  double angle = kTurn;
};

/// A profile in the plane z = 0, moved along `offset`, whose z is not zero.
struct Extrusion {
  Profile profile;
  Vec3 offset;
};

using Primitive =
    std::variant<Wedge, Hexahedron, Frustum, Taper, Ball, Ellipsoid, Ring, HalfSpace, Revolution, Extrusion>;

enum class Operation { unite, intersect, subtract };

struct Boolean {
  Operation operation = Operation::unite;
  int left = 0, right = 0;  ///< Earlier nodes of the same tree.
};

/// The connected lump of a solid that holds `point`, in or on it.
struct Component {
  int operand = 0;  ///< An earlier node of the same tree.
  Vec3 point;       ///< Where the operand stands once it is placed.
};

}  // namespace csg

struct CsgNode {
  /// An Id<Part> is an earlier part, and stands for the union of all its solids: those of its own shape (a Brep, a
  /// TriangleMesh or another tree) and those of its instances. So a subtree that is shared between parts, or that is
  /// placed in several ways, is a part. Being an operand does not place a part: only an Instance does, so one that is
  /// nothing but an operand has a placement count of zero, and no occurrence.
  std::variant<csg::Primitive, Id<Part>, csg::Boolean, csg::Component> solid;
  Transform placement;  ///< Of this node, operands and all, in each node that uses it.
  /// A face of the result shows the colour of the primitive that gave it, or else of the nearest node above that.
  Attributes attributes;
};

/// Operands stand before their uses and the last node is the result, so a tree is walked without recursion, and a
/// shared subtree once. There is at least one node.
struct CsgTree {
  std::vector<CsgNode> nodes;

  // Readers leave these empty, and healing fills them.
  std::optional<Brep> boundary;  ///< The same solid, if its part is placed and it is one primitive.
  std::map<int, Brep> sweeps;    ///< By node, the faces of each Revolution and Extrusion before its placement.
};

/// The parts that the tree has as operands, each once, in ascending order.
std::vector<Id<Part>> operand_parts(const CsgTree& tree);

/// For each node, how often others have it as an operand.
std::vector<int> use_counts(const CsgTree& tree);

/// Holds the result of an operation on solids within these boxes.
Box hull_box(csg::Operation operation, const Box& left, const Box& right);

}  // namespace tenon
