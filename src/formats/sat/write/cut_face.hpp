#pragma once

#include <vector>

#include "model/brep.hpp"

namespace tenon::sat::out {

/// Triangles between the corners of a flat face with straight edges, whose new edges are added to the Brep. They keep
/// the face's plane, and have no pcurves. There are none if its loops cross.
std::vector<Face> cut_into_triangles(Brep& brep, const Face& face);

}  // namespace tenon::sat::out
