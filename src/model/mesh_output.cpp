#include "model/mesh_output.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tenon {

const TriangleMesh* mesh_of(const Part& part) { return std::get_if<TriangleMesh>(&part.shape); }

std::array<std::uint8_t, 4> color_bytes(const Color& color) {
  const auto byte = [](double channel) {
    return static_cast<std::uint8_t>(std::lround(255 * Interval{0, 1}.clamp(channel)));
  };
  return {byte(color.red), byte(color.green), byte(color.blue), byte(color.opacity)};
}

std::size_t Palette::index_of(const Color& color) {
  const auto [entry, added] = indices_.try_emplace({color.red, color.green, color.blue, color.opacity}, colors_.size());
  if (added) colors_.push_back(color);
  return entry->second;
}

MeshTotals mesh_totals(const Model& model) {
  const Table<Part, std::uint64_t> counts = placement_counts(model);
  const auto has_color = [](const auto& thing) { return thing.attributes.color.has_value(); };
  MeshTotals totals;
  for (const Id<Part> id : model.parts.ids()) {
    const Part& part = model.parts[id];
    const auto count = static_cast<double>(counts[id]);
    totals.placements += count;
    totals.colored |= has_color(part) || std::ranges::any_of(part.instances, has_color);
    if (const TriangleMesh* mesh = mesh_of(part)) {
      totals.points += count * static_cast<double>(mesh->points.size());
      totals.triangles += count * static_cast<double>(mesh->triangles.size());
      totals.polylines += count * static_cast<double>(mesh->polylines.size());
      totals.colored |= std::ranges::any_of(mesh->bodies, has_color) || std::ranges::any_of(mesh->patches, has_color) ||
                        std::ranges::any_of(mesh->polylines, has_color);
    }
  }
  return totals;
}

void require_triangles(const MeshTotals& totals, std::string_view format, const OutputFile& file, Report& report) {
  if (totals.triangles == 0) {
    throw Error(fmt::format("{}: the model has no faces, and {} holds nothing else; OBJ and GLB hold wires and points",
                            file.path().string(), format));
  }
  if (totals.polylines == 0) return;
  warn(report, "mesh-wires-dropped", {},
       fmt::format("{} holds only triangles, so the wires and points ({:.0f}) are left out", format, totals.polylines));
}

void require_flattenable(const MeshTotals& totals, std::string_view format, const OutputFile& file) {
  if (std::max({totals.points, totals.triangles, totals.placements}) <= std::numeric_limits<std::int32_t>::max())
    return;
  throw Error(fmt::format("{}: {:.3g} triangles in {:.3g} placements are too many for {}; 3MF stores each part once",
                          file.path().string(), totals.triangles, totals.placements, format));
}

void for_each_placed_mesh(const Model& model,
                          const std::function<void(const TriangleMesh&, const Occurrence&)>& visit) {
  for_each_occurrence(model, [&](const Occurrence& occurrence) {
    if (const TriangleMesh* mesh = mesh_of(model.parts[occurrence.part])) visit(*mesh, occurrence);
  });
}

}  // namespace tenon
