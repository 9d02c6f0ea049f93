#include "stl/write.hpp"

#include <fmt/core.h>

#include <mutex>

#include "model/mesh_output.hpp"
#include "stl/layout.hpp"

namespace tenon::stl {
namespace {

using Facet = std::array<Float3, 3>;

Vec3 widened(const Float3& p) { return {p[0], p[1], p[2]}; }

Float3 normal_of(const Facet& facet) {
  const Vec3 origin = widened(facet[0]);
  return to_floats(normalized(cross(widened(facet[1]) - origin, widened(facet[2]) - origin)));
}

void spell_binary(const Facet& facet, Slip& out) {
  out << raw_bytes(std::array{normal_of(facet), facet[0], facet[1], facet[2]}) << raw_bytes(std::uint16_t{0});
}

void spell_text(const Facet& facet, Slip& out) {
  const auto line = [&](std::string_view start, const Float3& p) {
    out << start << p[0] << " " << p[1] << " " << p[2] << "\n";
  };
  line("facet normal ", normal_of(facet));
  out << "  outer loop\n";
  for (const Float3& corner : facet) line("    vertex ", corner);
  out << "  endloop\nendfacet\n";
}

/// Returns the furthest that rounding moved a point. A triangle is left out if two of its corners round to one point:
/// its other two sides cancel, so the mesh stays closed.
template <auto spell>
double spell_facets(const TriangleMesh& mesh, std::span<const TriangleMesh::Triangle> triangles, const Transform& map,
                    Slip& out) {
  const bool mirrored = map.determinant() < 0;
  double squared_rounding = 0;
  const auto rounded = [&](std::uint32_t corner) {
    const Vec3 placed = map.point(mesh.points[corner]);
    const Float3 point = to_floats(placed);
    squared_rounding = std::max(squared_rounding, squared_length(widened(point) - placed));
    return point;
  };
  for (const TriangleMesh::Triangle& triangle : triangles) {
    const auto [a, b, c] = outward(triangle, mirrored);
    const Facet facet{rounded(a), rounded(b), rounded(c)};
    if (facet[0] != facet[1] && facet[1] != facet[2] && facet[2] != facet[0]) spell(facet, out);
  }
  return std::sqrt(squared_rounding);
}

/// Returns the furthest that rounding moved a point beyond its mesh's chord.
template <auto spell>
double write_facets(const Model& model, OutputFile& file) {
  std::mutex guard;
  double coarsest = 0;
  Spool out(file);
  for_each_placed_mesh(model, [&](const TriangleMesh& mesh, const Occurrence& occurrence) {
    out.add_ranges(mesh.triangles.size(),
                   [&, map = occurrence.placement](std::size_t begin, std::size_t end, Slip& own) {
                     const double rounding =
                         spell_facets<spell>(mesh, std::span(mesh.triangles).subspan(begin, end - begin), map, own);
                     if (mesh.chord == 0 || rounding <= mesh.chord * std::cbrt(std::abs(map.determinant()))) return;
                     const std::lock_guard lock(guard);
                     coarsest = std::max(coarsest, rounding);
                   });
  });
  out.flush();
  return coarsest;
}

double write_binary(const Model& model, OutputFile& file) {
  file.write(fmt::format("{:{}}", "tenon, binary STL, millimetres", kStart));  // It must not start with "solid".
  const double rounding = write_facets<spell_binary>(model, file);
  file.overwrite(kHeader, raw_bytes(static_cast<std::uint32_t>((file.size() - kStart) / kRecord)));
  return rounding;
}

double write_text(const Model& model, OutputFile& file) {
  file.write("solid model\n");
  const double rounding = write_facets<spell_text>(model, file);
  file.write("endsolid model\n");
  return rounding;
}

}  // namespace

void write(const Model& model, OutputFile& file, Report& report, Encoding encoding) {
  const MeshTotals totals = mesh_totals(model);
  require_triangles(totals, "STL", file, report);
  require_flattenable(totals, "STL", file);
  const double rounding = encoding == Encoding::binary ? write_binary(model, file) : write_text(model, file);
  if (rounding == 0) return;
  warn(report, "mesh-rounded", {},
       fmt::format(
           "STL's single precision moves points by {:.3g} mm, more than the chord; the other mesh formats do not",
           rounding),
       rounding);
}

}  // namespace tenon::stl
