// The tables that the viewer hands to WebGL as they are. web/content.js and web/shaders.js read these layouts.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "model/mesh_output.hpp"

namespace tenon::page {

/// Rows of one table.
struct Run {
  std::uint32_t first = 0, count = 0;

  std::uint32_t end() const { return first + count; }
  friend bool operator==(const Run&, const Run&) = default;
};

/// Triangles and lines, to be drawn at each of some placements.
struct Piece {
  Run triangles, lines, placements;
};

/// Red, green, blue, and 255 if the colour is set at all.
using Paint = std::array<std::uint8_t, 4>;

Paint paint_of(const std::optional<Color>& color);

struct VertexRow {
  Float3 point;
  std::array<std::int8_t, 4> normal;  ///< Zero for flat shading.
  Paint color;
};

/// One without length is drawn as a dot.
struct LineRow {
  Float3 start;
  Paint color;
  Float3 end;
  std::uint32_t unused = 0;
};

struct PlacementRow {
  std::array<std::array<float, 4>, 3> matrix;
  Paint color;
  std::uint32_t node = 0;
  float size = 0;  ///< Across the placed part.
  std::uint32_t unused = 0;
};

static_assert(sizeof(VertexRow) == 20 && sizeof(LineRow) == 32 && sizeof(PlacementRow) == 64);

/// The two ends of a line.
struct Stroke {
  Vec3 start, end;
  std::optional<Color> color{};
};

/// Adds the strokes that join the corners, or a dot for a single corner.
void add_strokes(std::span<const Vec3> corners, const std::optional<Color>& color, std::vector<Stroke>& strokes);

/// Single precision is enough because points are measured from the middle of their part, and placements from the
/// middle of the view.
class Geometry {
 public:
  explicit Geometry(std::uint32_t most_lines);

  /// Returns the run of each patch. With `stand_ins`, each point is replaced by the one that it names.
  std::vector<Run> add_triangles(const TriangleMesh& mesh, const Vec3& origin,
                                 std::span<const std::uint32_t> stand_ins = {});
  /// Takes as many as the cap allows, if each is to be drawn `copies` times.
  Run add_lines(std::span<const Stroke> strokes, const Vec3& origin, std::uint32_t copies);
  std::uint32_t add_placement(const Transform& map, const std::optional<Color>& color, std::uint32_t node, double size);

  std::uint32_t triangle_count() const { return static_cast<std::uint32_t>(triangles_.size()); }
  std::uint32_t placement_count() const { return static_cast<std::uint32_t>(placements_.size()); }
  std::uint64_t lines_left_out() const { return lines_left_out_; }
  /// The bytes of the vertices, the triangles, the lines and the placements.
  std::array<std::string_view, 4> tables() const;

 private:
  std::vector<VertexRow> vertices_;
  std::vector<TriangleMesh::Triangle> triangles_;
  std::vector<LineRow> lines_;
  std::vector<PlacementRow> placements_;
  std::uint64_t storable_lines_, drawable_lines_, lines_left_out_ = 0;
};

}  // namespace tenon::page
