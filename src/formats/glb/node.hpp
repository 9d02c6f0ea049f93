#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geom/pose.hpp"

namespace tenon::glb {

struct Node {
  std::string name;  ///< UTF-8.
  Pose pose;
  std::optional<int> mesh;
  std::vector<std::uint64_t> children;
};

/// Appends a comma and the node's JSON.
void append_node(const Node& node, std::string& text);

}  // namespace tenon::glb
