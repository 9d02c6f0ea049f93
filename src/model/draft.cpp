#include "model/draft.hpp"

#include <utility>

namespace tenon {

TrimLoop box_outline(const Surface& surface, const UvBox& box) {
  const auto side = [&](int axis, double fixed, bool backwards) {
    Trim trim{{iso_curve(surface, axis, fixed), box[axis]}, backwards};
    if (frame_of(surface) == nullptr) trim.sketch = Arc{iso_line(axis, fixed), box[axis]};
    return trim;
  };
  return {side(0, box.v.min, false), side(1, box.u.max, false), side(0, box.v.max, true), side(1, box.u.min, true)};
}

DraftFace box_face(Surface surface, const UvBox& box) {
  TrimLoop outline = box_outline(surface, box);
  const Vec3 middle = point_at(surface, box.at(0.5, 0.5));
  return {.surface = std::move(surface), .loops = {std::move(outline)}, .outline = Outline::directed, .inside = middle};
}

TrimLoop loop_of(const std::vector<Arc>& arcs) {
  TrimLoop loop;
  for (const Arc& arc : arcs) loop.push_back({arc});
  return loop;
}

}  // namespace tenon
