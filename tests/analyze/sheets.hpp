// Faces put together without healing, so that a test says exactly what is in them.
#pragma once

#include <functional>
#include <vector>

#include "model/brep.hpp"

namespace tenon::test {

/// Pcurves head to tail.
using UvLoop = std::vector<Arc>;

UvLoop uv_loop(const std::vector<Uv>& corners);
UvLoop uv_rectangle(const UvBox& box);
/// Counter-clockwise.
UvLoop uv_circle(Uv center, double radius);
/// The same points the other way round.
UvLoop backwards(const UvLoop& loop);

/// Adds a sheet of one face, whose source is F1 if it is the first, with edges and vertices of its own.
void add_sheet(Brep& brep, const Surface& surface, const std::vector<UvLoop>& loops);
Brep sheet(const Surface& surface, const std::vector<UvLoop>& loops);

/// The spline with `spans` equal spans each way over the unit square whose control points are (u, v, height(u, v)) at
/// the Greville points. Its x and y are its u and v.
NurbsSurface height_field(int degree, int spans, const std::function<double(double, double)>& height);

}  // namespace tenon::test
