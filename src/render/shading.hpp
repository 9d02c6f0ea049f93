#pragma once

#include <vector>

#include "render/canvas.hpp"
#include "render/studio.hpp"

namespace tenon::draw {

/// Paints the faces and their shadows. If edges are wanted, it returns the silhouettes that it met, to be drawn.
std::vector<Stroke> paint_faces(const Studio& studio, Canvas& canvas);

/// The same silhouettes and creases, without the paint.
std::vector<Stroke> outlines_of(const Studio& studio);

}  // namespace tenon::draw
