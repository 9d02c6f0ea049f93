#include "model/used_values.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace tenon {

UsedValues Renumbering::operator()(std::vector<TriangleMesh::Triangle> triangles) {
  std::uint32_t least = std::numeric_limits<std::uint32_t>::max(), greatest = 0;
  for (const auto& [a, b, c] : triangles) {
    least = std::min({least, a, b, c});
    greatest = std::max({greatest, a, b, c});
  }
  if (least <= greatest && greatest - least >= new_indices_.size())
    new_indices_.resize(std::size_t{greatest - least} + 1);
  std::vector<std::uint32_t> old_indices;
  for (TriangleMesh::Triangle& triangle : triangles) {
    for (std::uint32_t& index : triangle) {
      std::uint32_t& renumbered = new_indices_[index - least];
      if (renumbered >= old_indices.size() || old_indices[renumbered] != index) {
        renumbered = static_cast<std::uint32_t>(old_indices.size());
        old_indices.push_back(index);
      }
      index = renumbered;
    }
  }
  return {std::move(triangles), std::move(old_indices)};
}

}  // namespace tenon
