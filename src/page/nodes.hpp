// The assembly tree spelt out, as far as a cap allows.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/model.hpp"

namespace tenon::page {

/// A part at the end of one path from the root.
struct Node {
  Id<Part> part;
  const Instance* instance = nullptr;  ///< The last of the path; none for the root.
  Transform placement;                 ///< Into the root's coordinates.
  std::optional<Color> color;          ///< For what has none of its own.
  std::uint32_t end = 0;               ///< Its descendants follow it, up to the node before this one.
};

/// The root and the first `most` of its descendants, depth first. The rest cost no time, however many they are.
std::vector<Node> nodes_of(const Model& model, std::uint32_t most);

}  // namespace tenon::page
