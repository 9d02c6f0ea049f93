#pragma once

#include "vrml/read/scene.hpp"

namespace tenon::vrml {

/// The parts of the scene below `root`, whose shapes are moved out of it. Scales are applied to the shapes wherever
/// sharing allows, so that the instances are rigid.
Model model_of(Scene& scene, Id<Item> root, double millimetres_per_unit);

}  // namespace tenon::vrml
