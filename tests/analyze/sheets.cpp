#include "sheets.hpp"

#include <algorithm>
#include <numeric>

#include "geom/fit.hpp"

namespace tenon::test {

UvLoop uv_loop(const std::vector<Uv>& corners) {
  UvLoop loop;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    loop.push_back(segment(as_vec3(corners[i]), as_vec3(corners[(i + 1) % corners.size()])));
  }
  return loop;
}

UvLoop uv_rectangle(const UvBox& box) { return uv_loop({box.at(0, 0), box.at(1, 0), box.at(1, 1), box.at(0, 1)}); }

UvLoop uv_circle(Uv center, double radius) { return {circular_arc({.origin = as_vec3(center)}, radius)}; }

UvLoop backwards(const UvLoop& loop) {
  UvLoop result(loop.rbegin(), loop.rend());
  for (Arc& arc : result) arc = reversed(arc);
  return result;
}

void add_sheet(Brep& brep, const Surface& surface, const std::vector<UvLoop>& loops) {
  Face face{surface, {}, false, {.source = {'F', static_cast<std::uint32_t>(brep.faces.size() + 1)}}};
  for (const UvLoop& arcs : loops) {
    const std::size_t first = brep.vertices.size();
    Loop& loop = face.loops.emplace_back();
    for (const Arc& arc : arcs) {
      const auto on_surface = [&](double t) { return point_at(surface, as_uv(point_at(arc.curve, t))); };
      const FittedCurve fitted = fit_curve(on_surface, smooth_breaks(arc.curve, arc.range), 1e-7);
      const Id<Vertex> start = brep.vertices.add({on_surface(arc.range.min)});
      const Id<Vertex> end(first + (loop.size() + 1) % arcs.size());
      const Id<Edge> edge = brep.edges.add({brep.curves.add(fitted.curve), arc.range, start, end, 2 * fitted.error});
      loop.push_back({edge, false, brep.curves.add(arc.curve)});
    }
  }
  brep.bodies.add({.shells = {{{brep.faces.add(face)}}}});
}

Brep sheet(const Surface& surface, const std::vector<UvLoop>& loops) {
  Brep brep;
  add_sheet(brep, surface, loops);
  return brep;
}

NurbsSurface height_field(int degree, int spans, const std::function<double(double, double)>& height) {
  Knots knots{degree, {}};
  for (int i = -degree; i <= spans + degree; ++i) knots.values.push_back(std::clamp(1.0 * i / spans, 0.0, 1.0));
  const auto greville = [&](int i) {
    return std::accumulate(&knots.values[i + 1], &knots.values[i + 1 + degree], 0.0) / degree;
  };
  NurbsSurface surface{knots, knots, {}};
  for (int j = 0; j < knots.count(); ++j) {
    for (int i = 0; i < knots.count(); ++i) {
      surface.points.push_back(weighted({greville(i), greville(j), height(greville(i), greville(j))}));
    }
  }
  return surface;
}

}  // namespace tenon::test
