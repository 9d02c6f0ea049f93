#pragma once

#include <vector>

#include "facets/skin.hpp"

namespace tenon::facets {

/// The sets of triangles that mates join.
struct Patches {
  Index count = 0;
  std::vector<Index> of_triangle;
  /// For each triangle, whether it must be turned over to agree with the greater part of its patch's area.
  std::vector<bool> against;
  bool agree = true;  ///< Any two mates already run opposite ways.
};

Patches find_patches(const Skin& skin);

}  // namespace tenon::facets
