#include "model/mesh_faces.hpp"

#include <algorithm>
#include <span>

namespace tenon {
namespace {

void add_face(const TriangleMesh& mesh, const TriangleMesh::Triangle& corners, const Attributes& attributes,
              Draft& draft) {
  const Vec3 &a = mesh.points[corners[0]], &b = mesh.points[corners[1]], &c = mesh.points[corners[2]];
  const Vec3 normal = cross(b - a, c - a);
  if (!(length(normal) > 0)) return;
  TrimLoop sides;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const auto [low, high] = std::minmax(corners[i], corners[(i + 1) % corners.size()]);
    sides.push_back({.arc = segment(mesh.points[low], mesh.points[high]),
                     .reversed = low != corners[i],
                     .edge_key = std::uint64_t{low} << 32 | high});
  }
  draft.faces.push_back({.surface = Plane{Frame::along(a, normal, b - a)},
                         .loops = {std::move(sides)},
                         .outline = Outline::directed,
                         .group = static_cast<int>(draft.groups.size()) - 1,
                         .attributes = attributes});
}

}  // namespace

Draft draft_of(const TriangleMesh& mesh) {
  Draft draft;
  for (const TriangleMesh::Body& body : mesh.bodies) {
    draft.groups.push_back({body.solid, body.attributes});
    for (const TriangleMesh::Patch& patch : std::span(mesh.patches).subspan(body.first, body.count)) {
      for (const TriangleMesh::Triangle& triangle : std::span(mesh.triangles).subspan(patch.first, patch.count)) {
        add_face(mesh, triangle, patch.attributes, draft);
      }
    }
  }
  for (const auto& [corners, attributes] : mesh.polylines) {
    if (corners.size() == 1) draft.points.push_back({corners[0], attributes});
    if (corners.size() <= 1) continue;
    Wire& wire = draft.wires.emplace_back(Wire{{}, attributes});
    for (std::size_t i = 1; i < corners.size(); ++i) wire.arcs.push_back(segment(corners[i - 1], corners[i]));
  }
  return draft;
}

}  // namespace tenon
