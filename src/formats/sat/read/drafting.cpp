#include "sat/read/drafting.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "geom/transform.hpp"

namespace tenon::sat::in {
namespace {

/// An elliptical cone or cylinder as an exact spline, all the way round and as high as the face.
Surface elliptical(const SatFace& face, const Fields& blamed) {
  const Surface& circular = face.surface.surface;
  const Transform to_local = inverse(placement(*frame_of(circular)));
  Interval heights;
  for (const std::vector<SatCoedge>& loop : face.loops) {
    for (const SatCoedge& use : loop) {
      const Arc arc = transformed(use.edge.arc.value_or(segment(use.edge.start, use.edge.end)), to_local);
      const Box box = hull_box(arc.curve, arc.range);
      heights.add(box.min.z);
      heights.add(box.max.z);
    }
  }
  const Interval possible = domain_of(circular).v;
  // A cone with one loop may reach to its apex without a loop there.
  if (const auto* cone = std::get_if<Cone>(&circular); cone != nullptr && face.loops.size() == 1) {
    heights.add(cone->apex_height());
  }
  heights = heights.padded(0.01 * heights.width());
  heights = {possible.clamp(heights.min), possible.clamp(heights.max)};
  if (!(heights.width() > 0)) blamed.reject("has no extent along its cone");
  return transformed(Surface(to_nurbs(circular, {{0, kTurn}, heights})), *face.surface.squash).surface;
}

/// A pcurve on a periodic spline may lie in any turn, and then says nothing about a side of the seam.
std::optional<Arc> sketch_of(SatCoedge& use, const Surface& surface) {
  if (!use.pcurve || use.pcurve->own_surface) return std::nullopt;
  const UvBox domain = domain_of(surface);
  const UvBox near{domain.u.padded(1e-3 * domain.u.width()), domain.v.padded(1e-3 * domain.v.width())};
  Arc sketch{std::move(use.pcurve->curve), use.edge.arc->range};
  const auto is_near = [&](double fraction) { return near.contains(as_uv(sketch.at(fraction))); };
  if (!std::ranges::all_of(std::array{0.0, 0.25, 0.5, 0.75, 1.0}, is_near)) return std::nullopt;
  return sketch;
}

}  // namespace

DraftFace draft_face(const Entities& entities, SatFace face) {
  DraftFace draft{.surface = face.surface.squash ? elliptical(face, Fields(entities.file(), face.id))
                                                 : std::move(face.surface.surface),
                  .outline = Outline::directed,
                  .reversed = entities[face.id].reversed != face.surface.turned_over};
  for (std::vector<SatCoedge>& uses : face.loops) {
    TrimLoop loop;
    for (SatCoedge& use : uses) {
      if (!use.edge.arc) continue;
      std::optional<Arc> sketch = sketch_of(use, draft.surface);
      loop.push_back({std::move(*use.edge.arc), entities[use.id].reversed, std::move(sketch),
                      use.edge.id.index + std::uint64_t{1}, entities.source(use.edge.id)});
    }
    // In ACIS the face is on the left when seen from its own side, not the surface's.
    if (draft.reversed) reverse_loop(loop);
    if (!loop.empty()) draft.loops.push_back(std::move(loop));
  }
  if (auto* spline = std::get_if<NurbsSurface>(&draft.surface); spline != nullptr && draft.loops.empty()) {
    const UvBox domain = spline->domain(), &bounds = face.surface.bounds;
    const Uv low = domain.clamp({bounds.u.min, bounds.v.min}), high = domain.clamp({bounds.u.max, bounds.v.max});
    if (low.u < high.u && low.v < high.v) *spline = restricted(*spline, {{low.u, high.u}, {low.v, high.v}});
  }
  return draft;
}

}  // namespace tenon::sat::in
