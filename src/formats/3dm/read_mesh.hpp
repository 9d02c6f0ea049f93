#pragma once

#include "model/draft.hpp"
#include "opennurbs/syntax/decoder.hpp"

namespace tenon::rhino {

/// Adds the triangles and quadrilaterals of a mesh to the draft, with every length multiplied by `scale`. Each gets the
/// mean colour of its corners, if they all have one. If it is an Error, the draft is as it was.
void add_mesh(opennurbs::Decoder in, double scale, const Attributes& attributes, Draft& draft);

}  // namespace tenon::rhino
