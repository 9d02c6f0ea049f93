// Triangles that know their neighbours, for a format that wants a face for each of them.
#pragma once

#include <cstdint>
#include <vector>

#include "model/attributes.hpp"
#include "tenon/space.hpp"

namespace tenon {

/// Triangle t has the sides 3t, 3t + 1 and 3t + 2, counter-clockwise.
constexpr std::uint32_t next_side(std::uint32_t side) { return side % 3 == 2 ? side - 2 : side + 1; }
constexpr std::uint32_t previous_side(std::uint32_t side) { return side % 3 == 0 ? side + 2 : side - 1; }

/// Its triangles are joined by edges and face alike, and each point has one fan of them round it.
struct LinkedShell {
  static constexpr std::uint32_t kFree = ~std::uint32_t{0};

  /// Those of the triangles from `first` to the next run.
  struct Run {
    std::uint32_t first = 0;
    Attributes attributes;
  };

  std::vector<Vec3> points;
  std::vector<std::uint32_t> corners;  ///< For each side, the point at which it starts.
  std::vector<std::uint32_t> mates;    ///< For each side, the neighbour's side on its edge, or kFree.
  std::vector<Run> runs;
};

struct LinkedBody {
  bool solid = false;
  std::vector<LinkedShell> shells;  ///< A solid's outer shell and then its voids; a sheet's single shell.
  Attributes attributes;
};

}  // namespace tenon
