// What the writers of mesh formats share.
#pragma once

#include <string_view>
#include <utility>

#include "base/output_file.hpp"
#include "model/model.hpp"
#include "model/spool.hpp"

namespace tenon {

/// For what has no colour, in a file that must give it one.
inline constexpr Color kPlainColor{0.8, 0.8, 0.8};

const TriangleMesh* mesh_of(const Part& part);

/// The colour that a patch has from itself or its body.
inline const std::optional<Color>& own_color(const TriangleMesh::Body& body, const TriangleMesh::Patch& patch) {
  return patch.attributes.color ? patch.attributes.color : body.attributes.color;
}

inline std::span<const TriangleMesh::Patch> patches_of(const TriangleMesh& mesh, const TriangleMesh::Body& body) {
  return std::span(mesh.patches).subspan(body.first, body.count);
}

/// Those of consecutive patches.
inline std::span<const TriangleMesh::Triangle> triangles_of(const TriangleMesh& mesh,
                                                            std::span<const TriangleMesh::Patch> patches) {
  if (patches.empty()) return {};
  return std::span(mesh.triangles).first(patches.back().first + patches.back().count).subspan(patches.front().first);
}

/// The triangle as it must be listed after a map, which may be a mirror, so that it still faces outward.
inline TriangleMesh::Triangle outward(TriangleMesh::Triangle triangle, bool mirrored) {
  if (mirrored) std::swap(triangle[1], triangle[2]);
  return triangle;
}

/// Red, green, blue and opacity, from 0 to 255.
std::array<std::uint8_t, 4> color_bytes(const Color& color);

/// Numbers the distinct colours in the order in which they are met.
class Palette {
 public:
  std::size_t index_of(const Color& color);
  const std::vector<Color>& colors() const { return colors_; }

 private:
  std::map<std::array<double, 4>, std::size_t> indices_;
  std::vector<Color> colors_;
};

/// Over every placement. They are real numbers because a deep tree can place more than an integer holds.
struct MeshTotals {
  double points = 0, triangles = 0, polylines = 0, placements = 0;
  bool colored = false;
};

MeshTotals mesh_totals(const Model& model);

/// For a format that holds only triangles: warns of wires and points, and refuses if there is nothing else.
void require_triangles(const MeshTotals& totals, std::string_view format, const OutputFile& file, Report& report);

/// For a format that must repeat a part at each placement: refuses more than a 32-bit count can number.
void require_flattenable(const MeshTotals& totals, std::string_view format, const OutputFile& file);

/// Visits each placement of a part that is a mesh.
void for_each_placed_mesh(const Model& model, const std::function<void(const TriangleMesh&, const Occurrence&)>& visit);

using Float3 = std::array<float, 3>;

/// Without negative zeros, so that equal points have equal bytes.
inline Float3 to_floats(const Vec3& p) {
  return {static_cast<float>(p.x) + 0.0F, static_cast<float>(p.y) + 0.0F, static_cast<float>(p.z) + 0.0F};
}

}  // namespace tenon
