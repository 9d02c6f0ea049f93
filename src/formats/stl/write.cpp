#include "stl/write.hpp"

#include <fmt/core.h>

#include "model/mesh_output.hpp"

namespace tenon::stl {
namespace {

using Facet = std::array<Float3, 3>;

Vec3 widened(const Float3& p) { return {p[0], p[1], p[2]}; }

/// One placed mesh as the file will have it.
struct RoundedMesh {
  const TriangleMesh* mesh = nullptr;
  std::vector<Float3> points;
  bool mirrored = false;

  /// None if two corners round to one point: the other two sides cancel, so the mesh stays closed.
  std::optional<Facet> facet(std::size_t triangle) const {
    const auto [a, b, c] = outward(mesh->triangles[triangle], mirrored);
    if (points[a] == points[b] || points[b] == points[c] || points[c] == points[a]) return std::nullopt;
    return Facet{points[a], points[b], points[c]};
  }
};

/// Returns the furthest that rounding moved a point beyond its mesh's chord.
double for_each_rounded_mesh(const Model& model, const std::function<void(const RoundedMesh&)>& visit) {
  double coarsest = 0;
  RoundedMesh rounded;
  for_each_placed_mesh(model, [&](const TriangleMesh& mesh, const Occurrence& occurrence) {
    double rounding = 0;
    rounded.points.resize(mesh.points.size());
    for (std::size_t i = 0; i < mesh.points.size(); ++i) {
      const Vec3 placed = occurrence.placement.point(mesh.points[i]);
      rounded.points[i] = to_floats(placed);
      rounding = std::max(rounding, squared_length(widened(rounded.points[i]) - placed));
    }
    const double volume_scale = occurrence.placement.determinant();
    if (mesh.chord > 0 && std::sqrt(rounding) > mesh.chord * std::cbrt(std::abs(volume_scale))) {
      coarsest = std::max(coarsest, std::sqrt(rounding));
    }
    rounded.mesh = &mesh;
    rounded.mirrored = volume_scale < 0;
    visit(rounded);
  });
  return coarsest;
}

double write_facets(const Model& model, Spool& out, void (*write)(const Facet&, Spool&)) {
  return for_each_rounded_mesh(model, [&](const RoundedMesh& rounded) {
    out.add_each(rounded.mesh->triangles.size(), [&](std::size_t triangle, Spool& own) {
      if (const std::optional<Facet> facet = rounded.facet(triangle)) write(*facet, own);
    });
  });
}

Float3 normal_of(const Facet& facet) {
  const Vec3 origin = widened(facet[0]);
  return to_floats(normalized(cross(widened(facet[1]) - origin, widened(facet[2]) - origin)));
}

double write_binary(const Model& model, Spool& out) {
  std::uint32_t count = 0;
  for_each_rounded_mesh(model, [&](const RoundedMesh& rounded) {
    for (std::size_t triangle = 0; triangle < rounded.mesh->triangles.size(); ++triangle)
      count += rounded.facet(triangle).has_value();
  });
  out << fmt::format("{:80}", "tenon, binary STL, millimetres");  // It must not start with "solid".
  out.put(count);
  return write_facets(model, out, [](const Facet& facet, Spool& own) {
    own.put(std::array{normal_of(facet), facet[0], facet[1], facet[2]});
    own.put(std::uint16_t{0});
  });
}

double write_text(const Model& model, Spool& out) {
  out << "solid model\n";
  const double rounding = write_facets(model, out, [](const Facet& facet, Spool& own) {
    const auto line = [&](std::string_view start, const Float3& p) {
      own << start << p[0] << " " << p[1] << " " << p[2] << "\n";
    };
    line("facet normal ", normal_of(facet));
    own << "  outer loop\n";
    for (const Float3& corner : facet) line("    vertex ", corner);
    own << "  endloop\nendfacet\n";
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
