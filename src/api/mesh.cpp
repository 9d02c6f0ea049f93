#include "tenon/mesh.hpp"

#include <fmt/core.h>

#include <limits>

#include "api/access.hpp"
#include "api/identity.hpp"
#include "api/triangles.hpp"
#include "model/inheritance.hpp"
#include "model/mesh_output.hpp"

namespace tenon {
namespace {

/// A few kilobytes of nested instances can hold more than could ever be listed.
constexpr double kMostPlacements = 1e7;

/// `unit` is in millimetres.
Mesh arrays_of(const TriangleMesh& mesh, double unit) {
  Mesh arrays{mesh.points, mesh.triangles, std::vector<std::uint32_t>(mesh.triangles.size())};
  for (Vec3& point : arrays.points) point = point / unit;
  for (std::size_t index = 0; index < mesh.bodies.size(); ++index) {
    const TriangleMesh::Body& body = mesh.bodies[index];
    for (const TriangleMesh::Patch& patch : patches_of(mesh, body)) {
      std::fill_n(arrays.triangle_faces.begin() + patch.first, patch.count, arrays.faces.size());
      arrays.faces.push_back({identity_of(inheriting(patch.attributes, body.attributes)), index, body.solid});
    }
  }
  return arrays;
}

void append_placed(const Mesh& part, const MeshPlacement& placement, Mesh& whole) {
  const auto points = static_cast<std::uint32_t>(whole.points.size());
  const auto faces = static_cast<std::uint32_t>(whole.faces.size());
  const std::size_t bodies = whole.faces.empty() ? 0 : whole.faces.back().body + 1;
  const bool mirrored = placement.transform.determinant() < 0;
  for (const Vec3& point : part.points) whole.points.push_back(placement.transform.point(point));
  for (const auto& [a, b, c] : part.triangles) {
    whole.triangles.push_back(outward({points + a, points + b, points + c}, mirrored));
  }
  for (const std::uint32_t face : part.triangle_faces) whole.triangle_faces.push_back(faces + face);
  for (MeshFace face : part.faces) {
    face.body += bodies;
    if (!face.color) face.color = placement.color;
    whole.faces.push_back(std::move(face));
  }
}

}  // namespace

Tessellation tessellate(const Document& document, const MeshOptions& options, const KernelOptions& kernel) {
  const Model& model = DocumentAccess::millimetre_model(document);
  if (mesh_totals(model).placements - 1 > kMostPlacements) {
    throw Error(fmt::format("{}: cannot list more than {:.0f} placed parts", document.file_name(), kMostPlacements));
  }
  Tessellation result;
  const Model meshed = triangles_of(model, options, result.report, kernel);
  const double unit = millimetres_in(document.unit());
  for (const Part& part : meshed.parts) {
    result.parts.push_back(mesh_of(part) != nullptr ? arrays_of(*mesh_of(part), unit) : Mesh{});
  }
  for_each_placed_mesh(meshed, [&](const TriangleMesh& mesh, const Occurrence& at) {
    if (mesh.triangles.empty()) return;
    result.placements.push_back({at.part.index, at.placement, at.color});
    result.placements.back().transform.origin = at.placement.origin / unit;
  });
  return result;
}

Mesh flattened(const Tessellation& tessellation) {
  std::size_t points = 0, triangles = 0, faces = 0;
  for (const MeshPlacement& placement : tessellation.placements) {
    const Mesh& part = tessellation.parts.at(placement.part);
    points += part.points.size();
    triangles += part.triangles.size();
    faces += part.faces.size();
  }
  if (std::max(points, faces) > std::numeric_limits<std::uint32_t>::max()) {
    throw Error(fmt::format("{} points and {} faces are too many for one mesh", points, faces));
  }
  Mesh whole;
  whole.points.reserve(points);
  whole.triangles.reserve(triangles);
  whole.triangle_faces.reserve(triangles);
  whole.faces.reserve(faces);
  for (const MeshPlacement& placement : tessellation.placements) {
    append_placed(tessellation.parts[placement.part], placement, whole);
  }
  return whole;
}

}  // namespace tenon
