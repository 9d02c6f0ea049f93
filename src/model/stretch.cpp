#include "model/stretch.hpp"

#include <algorithm>
#include <utility>

#include "model/spline_face.hpp"

namespace tenon {
namespace {

/// Gives the face the image of its surface, and pcurves in `result` that suit it.
void stretch_face(const Brep& source, Face& face, const Transform& map, Brep& result) {
  TransformedSurface image = transformed(face.surface, map);
  face.surface = std::move(image.surface);
  face.reversed = face.reversed != image.turned_over;
  const bool mirrored = image.parameters.x.x * image.parameters.y.y < image.parameters.x.y * image.parameters.y.x;
  for (Loop& loop : face.loops) {
    if (mirrored) std::ranges::reverse(loop);
    for (Coedge& use : loop) {
      use.reversed = use.reversed != mirrored;
      use.pcurve = result.curves.add(transformed(source.curves[use.pcurve], image.parameters));
    }
  }
}

}  // namespace

std::size_t stretch(Brep& brep, const Transform& map) {
  std::size_t converted = 0;
  for (Face& face : brep.faces) {
    if (keeps_kind(face.surface, map)) continue;
    convert_to_spline(brep, face);
    ++converted;
  }
  const Brep source{.curves = std::exchange(brep.curves, {})};
  const double growth = std::max({length(map.x), length(map.y), length(map.z)});
  for (Face& face : brep.faces) stretch_face(source, face, map, brep);
  for (Edge& edge : brep.edges) {
    if (!edge.is_pole()) edge.curve = brep.curves.add(transformed(source.curves[edge.curve], map));
    edge.tolerance *= growth;
  }
  for (Vertex& vertex : brep.vertices) vertex = {map.point(vertex.point), vertex.tolerance * growth};
  for (Wire& wire : brep.wires) {
    for (Arc& arc : wire.arcs) arc = transformed(arc, map);
  }
  for (Point& point : brep.points) point.position = map.point(point.position);
  return converted;
}

}  // namespace tenon
