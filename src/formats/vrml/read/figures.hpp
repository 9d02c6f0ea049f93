// Boxes, spheres, cones and cylinders, whole or in part.
#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"
#include "vrml/read/colors.hpp"

namespace tenon::vrml {

struct Figure {
  struct Side {
    Vec3 outward;  ///< Of a flat side, in the primitive's coordinates; zero for the curved one.
    bool present = true;
    std::optional<Color> color{};
  };

  csg::Primitive solid;
  Transform placement;      ///< Centres it on the origin, with its axis along y.
  std::vector<Side> sides;  ///< In the order in which VRML 1.0 colours them.
  Vec3 padding{};           ///< Where it has no thickness, what the primitive was given instead.
};

/// Of a Box, Cube, Sphere, Cone or Cylinder. Nothing for another node, or if nothing of it is left.
std::optional<Figure> figure_of(const View& node);

/// Gives the sides their colours in turn.
void paint_sides(Figure& figure, const Colors& colors);

/// A lone primitive if it is whole and of one colour, and otherwise its exact faces. One that has no thickness is two
/// sheets back to back, which are a part each so that healing keeps both.
std::vector<Part> parts_of(const Figure& figure, const Transform& map, const Attributes& attributes);

}  // namespace tenon::vrml
