#include "model/mesh_faces.hpp"

#include <span>
#include <utility>

#include "base/parallel_gather.hpp"
#include "model/inheritance.hpp"
#include "model/used_values.hpp"

namespace tenon {
namespace {

FacetSet facets_of(const TriangleMesh& mesh, const TriangleMesh::Patch& patch, const Attributes& body,
                   Renumbering& renumbering) {
  FacetSet set{.attributes = inheriting(patch.attributes, body)};
  if (set.attributes.name.empty()) set.attributes.name = body.name;
  if (set.attributes.source.prefix == 0) set.attributes.source = body.source;
  const std::span triangles = std::span(mesh.triangles).subspan(patch.first, patch.count);
  set.corners = parallel_map(3 * triangles.size(), [&](std::size_t i) { return triangles[i / 3][i % 3]; });
  set.ends = parallel_map(triangles.size(), [](std::uint32_t i) { return 3 * i + 3; });
  const std::vector<std::uint32_t> used = renumbering.in_place(set.corners);
  set.points = parallel_map(used.size(), [&](std::size_t i) { return mesh.points[used[i]]; });
  return set;
}

}  // namespace

Draft draft_of(const TriangleMesh& mesh) {
  Draft draft = draft_of_lines(mesh);
  Renumbering renumbering;
  for (const TriangleMesh::Body& body : mesh.bodies) {
    for (const TriangleMesh::Patch& patch : std::span(mesh.patches).subspan(body.first, body.count)) {
      draft.facets.push_back(facets_of(mesh, patch, body.attributes, renumbering));
    }
  }
  return draft;
}

Draft draft_of_lines(const TriangleMesh& mesh) {
  Draft draft;
  for (const auto& [corners, attributes] : mesh.polylines) {
    if (corners.size() == 1) draft.points.push_back({corners[0], attributes});
    if (corners.size() <= 1) continue;
    Wire& wire = draft.wires.emplace_back(Wire{{}, attributes});
    for (std::size_t i = 1; i < corners.size(); ++i) wire.arcs.push_back(segment(corners[i - 1], corners[i]));
  }
  return draft;
}

}  // namespace tenon
