#include "heal/flat_loop.hpp"

#include "geom/polygon.hpp"
#include "geom/transform.hpp"

namespace tenon::heal {

void Side::shift(Uv offset) {
  if (offset != Uv{}) pcurve = transformed(pcurve, translation(as_vec3(offset)));
}

Side pole_side(Uv from, Uv to) { return {.range = {0, 1}, .pcurve = Line{as_vec3(from), as_vec3(to - from)}}; }

void FlatLoop::trace_outline(double fineness) {
  outline.clear();
  for (const Side& side : sides) append_polyline(side.pcurve, side.range, side.reversed, fineness, outline);
  box = {};
  for (const Uv& corner : outline) box.add(corner);
}

void FlatLoop::shift(Uv offset) {
  for (Side& side : sides) side.shift(offset);
  for (Uv& corner : outline) corner = corner + offset;
  box = {{box.u.min + offset.u, box.u.max + offset.u}, {box.v.min + offset.v, box.v.max + offset.v}};
}

void FlatLoop::reverse() {
  reverse_loop(sides);
  std::ranges::reverse(outline);
  turns = {-turns[0], -turns[1]};
}

}  // namespace tenon::heal
