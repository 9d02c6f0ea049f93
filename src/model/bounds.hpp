// Boxes round faces, parts and models: quick ones that are sure to hold them, and tight ones.
#pragma once

#include <functional>
#include <span>

#include "model/model.hpp"

namespace tenon {

/// A box that is sure to hold the face and its edges, from control points and tolerances.
Box hull_box(const Brep& brep, const Face& face);
/// The same for all faces, wires and points.
Box hull_box(const Brep& brep);
/// The same for each part's own B-rep; empty where it has none.
Table<Part, Box> brep_hull_boxes(const Model& model);
/// The same for every placed shape, half spaces aside. It costs one pass over the parts, however often they are placed.
Box hull_box(const Model& model);

/// The smallest box round the faces, to about 1e-10 of its size.
Box tight_box(const Brep& brep, std::span<const Id<Face>> faces);

/// The tight boxes of one part, in its own coordinates.
struct PartBoxes {
  /// Round its faces and those of the parts that it places; round their wires and points if there are no faces.
  Box whole;
  Table<Body, Box> bodies;
};

/// The largest dot(direction, p) on the result of a part's Boolean tree, or `floor` if that is larger.
using TreeReach = std::function<double(Id<Part> part, const Vec3& direction, double floor)>;

/// Only rays can tell how far a Boolean reaches. Without `tree_reach`, its box is one that is sure to hold it.
Table<Part, PartBoxes> tight_boxes(const Model& model, const TreeReach& tree_reach = {});

/// The root's PartBoxes::whole.
Box tight_box(const Model& model);

}  // namespace tenon
