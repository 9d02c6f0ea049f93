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
    out.add_each(mesh.points.size(), [&mesh, map = occurrence.placement](std::size_t i, Slip& own) {
      own << raw_bytes(map.point(mesh.points[i]));
    });
  });
  std::uint32_t base = 0;
  for_each_placed_mesh(model, [&](const TriangleMesh& mesh, const Occurrence& occurrence) {
    const bool mirrored = occurrence.placement.determinant() < 0;
    for (const TriangleMesh::Body& body : mesh.bodies) {
      for (const TriangleMesh::Patch& patch : patches_of(mesh, body)) {
        const auto color = color_bytes(own_color(body, patch).value_or(occurrence.color.value_or(kPlainColor)));
        out.add_each(patch.count, [&mesh, &patch, &totals, mirrored, base, color](std::size_t i, Slip& own) {
          const auto [a, b, c] = outward(mesh.triangles[patch.first + i], mirrored);
          own << raw_bytes(std::uint8_t{3}) << raw_bytes(std::array{base + a, base + b, base + c});
          if (totals.colored) own << raw_bytes(color);
        });
      }
    }
    base += static_cast<std::uint32_t>(mesh.points.size());
  });
  out.flush();
}

}  // namespace tenon::ply
