// What the writers of mesh formats share.
#pragma once

#include <bit>
#include <charconv>
#include <concepts>
#include <string>
#include <string_view>
#include <utility>

#include "base/output_file.hpp"
#include "model/model.hpp"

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

/// Gathers text and binary values, and hands them on in large blocks.
class Spool {
 public:
  explicit Spool(std::function<void(std::string_view)> sink) : sink_(std::move(sink)) {}
  explicit Spool(OutputFile& file) : Spool([&file](std::string_view bytes) { file.write(bytes); }) {}

  Spool& operator<<(std::string_view text) {
    pending_.append(text);
    if (pending_.size() >= kBlock) flush();
    return *this;
  }
  /// A float is written exactly, and a double to 12 digits.
  Spool& operator<<(float number) { return print(number, std::chars_format::scientific); }
  Spool& operator<<(double number) { return print(number + 0.0, std::chars_format::general, 12); }
  Spool& operator<<(std::unsigned_integral auto number) { return print(number); }
  Spool& operator<<(const Vec3& p) { return *this << p.x << " " << p.y << " " << p.z; }

  /// The value's own bytes, little-endian.
  void put(const auto& value) {
    static_assert(std::endian::native == std::endian::little);
    *this << std::string_view(reinterpret_cast<const char*>(&value), sizeof value);
  }

  /// What add(i, spool) gives for each i below `count`, in order, but made on all threads.
  void add_each(std::size_t count, const std::function<void(std::size_t, Spool&)>& add);

  /// Must be called at the end.
  void flush() {
    sink_(pending_);
    pending_.clear();
  }

 private:
  static constexpr std::size_t kBlock = 1 << 16;

  Spool& print(auto... number_and_format) {
    std::array<char, 32> digits;
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number_and_format...).ptr;
    return *this << std::string_view(digits.data(), end - digits.data());
  }

  std::function<void(std::string_view)> sink_;
  std::string pending_;
};

using Float3 = std::array<float, 3>;

/// Without negative zeros, so that equal points have equal bytes.
inline Float3 to_floats(const Vec3& p) {
  return {static_cast<float>(p.x) + 0.0F, static_cast<float>(p.y) + 0.0F, static_cast<float>(p.z) + 0.0F};
}

}  // namespace tenon
