// The shapes in a glTF file.
#pragma once

#include <vector>

#include "base/read_budget.hpp"
#include "model/draft.hpp"

namespace tinygltf {
class Model;
struct Primitive;
}  // namespace tinygltf

namespace tenon::glb {

/// The arguments must outlive it.
class MeshReader {
 public:
  MeshReader(const tinygltf::Model& gltf, double millimetres_per_unit, ReadBudget& budget, Report& report);

  /// A set of facets for each primitive of triangles, and wires and points for the others. A primitive that cannot be
  /// read is left out, with an error.
  Draft read(std::size_t mesh);

 private:
  void count_elements(std::uint64_t count, int mode);
  std::vector<std::uint32_t> renumber(std::vector<std::uint32_t>& indices, std::size_t vertex_count);
  void add(const tinygltf::Primitive& primitive, Attributes attributes, Draft& draft);

  const tinygltf::Model& gltf_;
  double millimetres_per_unit_;
  ReadBudget& budget_;
  Report& report_;
  std::uint64_t free_elements_ = 0;     ///< At first, one for each byte of the buffers.
  std::vector<std::uint32_t> numbers_;  ///< Scratch for renumber().
};

}  // namespace tenon::glb
