#include "page/geometry.hpp"

#include <algorithm>
#include <bit>

#include "page/content.hpp"

namespace tenon::page {
namespace {

constexpr std::uint32_t kNone = ~std::uint32_t{0};

std::array<std::int8_t, 4> packed(const Vec3& normal) {
  const auto byte = [](double value) { return static_cast<std::int8_t>(std::lround(127 * value)); };
  return {byte(normal.x), byte(normal.y), byte(normal.z), 0};
}

template <class Row>
std::string_view bytes_of(const std::vector<Row>& rows) {
  static_assert(std::endian::native == std::endian::little);
  return {reinterpret_cast<const char*>(rows.data()), rows.size() * sizeof(Row)};
}

}  // namespace

Paint paint_of(const std::optional<Color>& color) {
  return color ? color_bytes({color->red, color->green, color->blue}) : Paint{};
}

void add_strokes(std::span<const Vec3> corners, const std::optional<Color>& color, std::vector<Stroke>& strokes) {
  if (corners.size() == 1) strokes.push_back({corners[0], corners[0], color});
  for (std::size_t i = 1; i < corners.size(); ++i) {
    if (corners[i - 1] != corners[i]) strokes.push_back({corners[i - 1], corners[i], color});
  }
}

Geometry::Geometry(std::uint32_t most_lines)
    : storable_lines_(most_lines), drawable_lines_(static_cast<std::uint64_t>(Caps::kRepeats * most_lines)) {}

std::vector<Run> Geometry::add_triangles(const TriangleMesh& mesh, const Vec3& origin,
                                         std::span<const std::uint32_t> stand_ins) {
  const bool smooth = stand_ins.empty() && !mesh.corner_normals.empty();
  std::vector<std::uint32_t> latest(mesh.points.size(), kNone);  // The last vertex made of each point.
  const auto vertex_of = [&](std::uint32_t point, const Vec3& normal, const Paint& color) {
    const VertexRow row{to_floats(mesh.points[point] - origin), packed(normal), color};
    std::uint32_t& vertex = latest[point];
    if (vertex == kNone || vertices_[vertex].normal != row.normal || vertices_[vertex].color != color) {
      vertex = static_cast<std::uint32_t>(vertices_.size());
      vertices_.push_back(row);
    }
    return vertex;
  };
  const auto add_triangle = [&](std::uint32_t index, const Paint& color) {
    TriangleMesh::Triangle corners = mesh.triangles[index];
    if (!stand_ins.empty()) corners = {stand_ins[corners[0]], stand_ins[corners[1]], stand_ins[corners[2]]};
    if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) return;
    for (int i = 0; i < 3; ++i) {
      corners[i] = vertex_of(corners[i], smooth ? mesh.normals[mesh.corner_normals[index][i]] : Vec3{}, color);
    }
    triangles_.push_back(corners);
  };

  std::vector<Run> runs(mesh.patches.size());
  for (const TriangleMesh::Body& body : mesh.bodies) {
    for (std::uint32_t i = body.first; i < body.first + body.count; ++i) {
      const TriangleMesh::Patch& patch = mesh.patches[i];
      const Paint color = paint_of(own_color(body, patch));
      const std::uint32_t first = triangle_count();
      for (std::uint32_t k = 0; k < patch.count; ++k) add_triangle(patch.first + k, color);
      runs[i] = {first, triangle_count() - first};
    }
  }
  return runs;
}

Run Geometry::add_lines(std::span<const Stroke> strokes, const Vec3& origin, std::uint32_t copies) {
  const auto count = std::min<std::uint64_t>({strokes.size(), storable_lines_, drawable_lines_ / copies});
  storable_lines_ -= count;
  drawable_lines_ -= count * copies;
  lines_left_out_ += strokes.size() - count;
  const Run run{static_cast<std::uint32_t>(lines_.size()), static_cast<std::uint32_t>(count)};
  for (const Stroke& stroke : strokes.first(count)) {
    lines_.push_back({to_floats(stroke.start - origin), paint_of(stroke.color), to_floats(stroke.end - origin)});
  }
  return run;
}

std::uint32_t Geometry::add_placement(const Transform& map, const std::optional<Color>& color, std::uint32_t node,
                                      double size) {
  const auto row = [&](int axis) {
    const Float3 linear = to_floats({map.x[axis], map.y[axis], map.z[axis]});
    return std::array{linear[0], linear[1], linear[2], static_cast<float>(map.origin[axis])};
  };
  placements_.push_back({{row(0), row(1), row(2)}, paint_of(color), node, static_cast<float>(size)});
  return placement_count() - 1;
}

std::array<std::string_view, 4> Geometry::tables() const {
  return {bytes_of(vertices_), bytes_of(triangles_), bytes_of(lines_), bytes_of(placements_)};
}

}  // namespace tenon::page
