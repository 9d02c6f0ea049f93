#include "ply/write.hpp"

#include <fmt/core.h>

#include "model/mesh_output.hpp"

namespace tenon::ply {

void write(const Model& model, OutputFile& file, Report& report) {
  const MeshTotals totals = mesh_totals(model);
  require_triangles(totals, "PLY", file, report);
  require_flattenable(totals, "PLY", file);

  Spool out(file);
  out << "ply\nformat binary_little_endian 1.0\ncomment tenon, millimetres\n"
      << fmt::format("element vertex {:.0f}\nproperty double x\nproperty double y\nproperty double z\n", totals.points)
      << fmt::format("element face {:.0f}\nproperty list uchar int vertex_indices\n", totals.triangles);
  if (totals.colored) out << "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\n";
  out << "end_header\n";

  for_each_placed_mesh(model, [&](const TriangleMesh& mesh, const Occurrence& occurrence) {
    for (const Vec3& point : mesh.points) out.put(occurrence.placement.point(point));
  });
  std::uint32_t base = 0;
  for_each_placed_mesh(model, [&](const TriangleMesh& mesh, const Occurrence& occurrence) {
    const bool mirrored = occurrence.placement.determinant() < 0;
    for (const TriangleMesh::Body& body : mesh.bodies) {
      for (const TriangleMesh::Patch& patch : patches_of(mesh, body)) {
        const auto color = color_bytes(own_color(body, patch).value_or(occurrence.color.value_or(kPlainColor)));
        for (const TriangleMesh::Triangle& triangle : std::span(mesh.triangles).subspan(patch.first, patch.count)) {
          out.put(std::uint8_t{3});
          for (const std::uint32_t corner : outward(triangle, mirrored)) out.put(base + corner);
          if (totals.colored) out.put(color);
        }
      }
    }
    base += static_cast<std::uint32_t>(mesh.points.size());
  });
  out.flush();
}

}  // namespace tenon::ply
