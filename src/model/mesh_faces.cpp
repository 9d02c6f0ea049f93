#include "model/mesh_faces.hpp"

#include <span>
#include <utility>

#include "model/inheritance.hpp"
#include "model/point_numbers.hpp"

namespace tenon {
namespace {

FacetSet facets_of(const TriangleMesh& mesh, const TriangleMesh::Patch& patch, const Attributes& body) {
  FacetSet set{.attributes = inheriting(patch.attributes, body)};
  if (set.attributes.name.empty()) set.attributes.name = body.name;
  if (set.attributes.source.prefix == 0) set.attributes.source = body.source;
  PointNumbers numbers;
  for (const TriangleMesh::Triangle& triangle : std::span(mesh.triangles).subspan(patch.first, patch.count)) {
    for (const std::uint32_t corner : triangle) set.corners.push_back(numbers.number_of(mesh.points[corner]));
    set.ends.push_back(static_cast<std::uint32_t>(set.corners.size()));
  }
  set.points = std::move(numbers).points();
  return set;
}

}  // namespace

Draft draft_of(const TriangleMesh& mesh) {
  Draft draft;
  for (const TriangleMesh::Body& body : mesh.bodies) {
    for (const TriangleMesh::Patch& patch : std::span(mesh.patches).subspan(body.first, body.count)) {
      draft.facets.push_back(facets_of(mesh, patch, body.attributes));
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
