// The shapes in a glTF file.
#pragma once

#include <string_view>

#include "model/draft.hpp"
#include "tenon/limits.hpp"

namespace tinygltf {
class Model;
struct Primitive;
}  // namespace tinygltf

namespace tenon::glb {

/// The arguments must outlive it.
class MeshReader {
 public:
  MeshReader(const tinygltf::Model& gltf, std::string_view file_name, double millimetres_per_unit,
             const ReadLimits& limits, Report& report);

  /// A set of facets for each primitive of triangles, and wires and points for the others. A primitive that cannot be
  /// read is left out, with an error.
  Draft read(std::size_t mesh);

 private:
  std::vector<double> numbers(int accessor, int least_width, int& width);
  void add(const tinygltf::Primitive& primitive, Attributes attributes, Draft& draft);
  void paint(const tinygltf::Primitive& primitive, FacetSet& set);

  const tinygltf::Model& gltf_;
  std::string_view file_name_;
  double millimetres_per_unit_;
  const ReadLimits& limits_;
  Report& report_;
  std::uint64_t stored_bytes_ = 0, elements_read_ = 0;
};

}  // namespace tenon::glb
