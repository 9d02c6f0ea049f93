#include "stl/write.hpp"

#include <fmt/core.h>

#include "model/mesh_output.hpp"

namespace tenon::stl {
namespace {

using Facet = std::array<Float3, 3>;

Vec3 widened(const Float3& p) { return {p[0], p[1], p[2]}; }

/// Visits the facets as the file will have them, and returns the furthest that rounding moved a point beyond its
/// mesh's chord. A triangle in which two corners round to one point is left out: its other two sides cancel, so the
/// mesh stays closed.
double for_each_facet(const Model& model, const auto& visit) {
  double coarsest = 0;
  std::vector<Float3> points;
  for_each_placed_mesh(model, [&](const TriangleMesh& mesh, const Occurrence& occurrence) {
    double rounding = 0;
    points.clear();
    for (const Vec3& point : mesh.points) {
      const Vec3 placed = occurrence.placement.point(point);
      points.push_back(to_floats(placed));
      rounding = std::max(rounding, squared_length(widened(points.back()) - placed));
    }
    const double volume_scale = occurrence.placement.determinant();
    if (mesh.chord > 0 && std::sqrt(rounding) > mesh.chord * std::cbrt(std::abs(volume_scale))) {
      coarsest = std::max(coarsest, std::sqrt(rounding));
    }
    for (const TriangleMesh::Triangle& triangle : mesh.triangles) {
      const auto [a, b, c] = outward(triangle, volume_scale < 0);
      if (points[a] != points[b] && points[b] != points[c] && points[c] != points[a]) {
        visit(Facet{points[a], points[b], points[c]});
      }
    }
  });
  return coarsest;
}

Float3 normal_of(const Facet& facet) {
  const Vec3 origin = widened(facet[0]);
  return to_floats(normalized(cross(widened(facet[1]) - origin, widened(facet[2]) - origin)));
}

double write_binary(const Model& model, Spool& out) {
  std::uint32_t count = 0;
  for_each_facet(model, [&](const Facet&) { ++count; });
  out << fmt::format("{:80}", "tenon, binary STL, millimetres");  // It must not start with "solid".
  out.put(count);
  return for_each_facet(model, [&](const Facet& facet) {
    out.put(std::array{normal_of(facet), facet[0], facet[1], facet[2]});
    out.put(std::uint16_t{0});
  });
}

double write_text(const Model& model, Spool& out) {
  const auto line = [&](std::string_view start, const Float3& p) {
    out << start << p[0] << " " << p[1] << " " << p[2] << "\n";
  };
  out << "solid model\n";
  const double rounding = for_each_facet(model, [&](const Facet& facet) {
    line("facet normal ", normal_of(facet));
    out << "  outer loop\n";
    for (const Float3& corner : facet) line("    vertex ", corner);
    out << "  endloop\nendfacet\n";
  });
  out << "endsolid model\n";
  return rounding;
}

}  // namespace

void write(const Model& model, OutputFile& file, Report& report, Encoding encoding) {
  const MeshTotals totals = mesh_totals(model);
  require_triangles(totals, "STL", file, report);
  require_flattenable(totals, "STL", file);
  Spool out(file);
  const double rounding = encoding == Encoding::binary ? write_binary(model, out) : write_text(model, out);
  out.flush();
  if (rounding == 0) return;
  warn(report, "mesh-rounded", {},
       fmt::format(
           "STL's single precision moves points by {:.3g} mm, more than the chord; the other mesh formats do not",
           rounding),
       rounding);
}

}  // namespace tenon::stl
