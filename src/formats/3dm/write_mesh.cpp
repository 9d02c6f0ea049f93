#include "3dm/write_mesh.hpp"

#include <algorithm>

#include "3dm/mesh_layout.hpp"
#include "model/mesh_output.hpp"
#include "model/used_values.hpp"

namespace tenon::rhino {
namespace {

using namespace opennurbs;

struct Arrays {
  std::vector<Vec3> points;
  std::vector<std::array<std::uint32_t, 4>> faces;  ///< A triangle repeats its last corner.
  std::string colors;
};

Arrays arrays_of(const TriangleMesh& mesh, const TriangleMesh::Body& body, bool painted) {
  Arrays arrays;
  Encoder colors(0);
  const std::span patches = patches_of(mesh, body);
  const std::span all = triangles_of(mesh, patches);
  arrays.faces.reserve(all.size());
  Renumbering renumbered;
  for (const TriangleMesh::Patch& patch : painted ? patches : patches.first(1)) {
    const std::span triangles = painted ? triangles_of(mesh, {&patch, 1}) : all;
    const UsedValues used = renumbered(triangles);
    const auto base = static_cast<std::uint32_t>(arrays.points.size());
    for (const auto& [a, b, c] : used.triangles) arrays.faces.push_back({base + a, base + b, base + c, base + c});
    if (base == 0) arrays.points.reserve(used.old_indices.size());
    for (const std::uint32_t index : used.old_indices) {
      arrays.points.push_back(mesh.points[index]);
      if (painted) colors.color(own_color(body, patch));
    }
  }
  arrays.colors = colors.take();
  return arrays;
}

template <class Value>
std::string_view bytes_in(const std::vector<Value>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

/// It says that nothing maps a texture to the mesh.
void write_mapping(Encoder& out) {
  out.versioned_chunk(Code::anonymous, 1, [&] {
    out.uuid({});
    out.integer(0);
    for (int i = 0; i < 16; ++i) out.real(i % 5 == 0 ? 1 : 0);
    out.integer(0);
  });
}

}  // namespace

void write_mesh(Encoder& out, const TriangleMesh& mesh, const TriangleMesh::Body& body, bool painted) {
  const Arrays arrays = arrays_of(mesh, body, painted);
  std::vector<Float3> rough_points(arrays.points.size());
  std::ranges::transform(arrays.points, rough_points.begin(), to_floats);
  Box box;
  for (const Vec3& point : arrays.points) box.add(point);
  out.reserve(bytes_in(arrays.points).size() + bytes_in(rough_points).size() + bytes_in(arrays.faces).size() +
              arrays.colors.size());
  out.object(Class::mesh, [&] {
    out.version(kMeshVersion, kFirstPreciseMinor + 1);
    out.integer(arrays.points.size());
    out.integer(arrays.faces.size());
    out.zeros(kDomainBytes);
    const std::array bounds{to_floats(box.min), to_floats(box.max)};
    out.raw(raw_bytes(bounds));
    out.zeros(kBoundsBytes - sizeof bounds);
    out.integer(Closure::unknown);
    out.zeros(kOptionalChunks);
    out.integer(sizeof(std::uint32_t));
    out.raw(bytes_in(arrays.faces));
    out.buffer(bytes_in(rough_points));
    for (int i = 0; i < kBuffersBeforeColors; ++i) out.buffer({});
    out.buffer(arrays.colors);
    out.zeros(kTextureBytes);
    out.buffer({});  // parameters on a surface
    write_mapping(out);
    out.zeros(kTopologyBytes);
    out.byte(false);  // groups of faces
    out.byte(true);
    out.versioned_chunk(Code::anonymous, 0, [&] {
      out.integer(arrays.points.size());
      out.buffer(bytes_in(arrays.points));
    });
    out.box(box);
  });
}

}  // namespace tenon::rhino
