// Boxes round faces, parts and models: quick ones that are sure to hold them, and tight ones.
#pragma once

#include <span>

#include "model/model.hpp"

namespace tenon {

/// A box that is sure to hold the face and its edges, from control points and tolerances.
Box hull_box(const Brep& brep, const Face& face);
/// The same for all faces, wires and points.
Box hull_box(const Brep& brep);
/// The same for every placed Brep and mesh. It costs one pass over the parts, however often they are placed.
Box hull_box(const Model& model);

/// The smallest box round the faces, to about 1e-10 of its size.
Box tight_box(const Brep& brep, std::span<const Id<Face>> faces);

/// The tight boxes of one part, in its own coordinates.
struct PartBoxes {
  /// Round its faces and those of the parts that it places; round their wires and points if there are no faces.
  Box whole;
  Table<Body, Box> bodies;
};

Table<Part, PartBoxes> tight_boxes(const Model& model);

/// The root's PartBoxes::whole.
Box tight_box(const Model& model);

}  // namespace tenon
