// What lies inside the solids. Two models can have the same faces and still differ in that: one may be open, inside
// out, or filled where the other is hollow.
#pragma once

#include "comparison/survey.hpp"

namespace tenon::comparison {

using Subjects = std::array<const Subject*, 2>;

/// Fills in the volumes, areas and centroids, and adds a difference for each that is further off than moving every
/// face by the tolerance could explain. Returns whether either model has a solid.
bool compare_measures(const Subjects& subjects, Comparison& result);

/// Shoots the same rays through both models, each aimed at a sample, so that small faces get their share. A stretch
/// that is material in only one of them is a difference, unless it is within the tolerance of a face of both.
void compare_material(const Subjects& subjects, const std::array<Survey, 2>& surveys, Comparison& result);

}  // namespace tenon::comparison
