#pragma once

#include <vector>

#include "facets/looks.hpp"

namespace tenon::facets {

/// Triangles of one shell that are joined, lie in one plane and look alike.
struct Flat {
  Vec3 center, normal;
  double area = 0;
  Index look = 0;
};

struct Flats {
  std::vector<Flat> all;           ///< In the order of their first triangles.
  std::vector<Index> of_triangle;  ///< Indices into `all`.
  double tolerance = 0;            ///< As it was asked for.
};

enum class Merging { within_polygons, across_polygons };

/// Each point of a flat is within about `tolerance`, and its own slack, of the plane. The search ends once it has
/// found more than `most`, and then only their number means anything.
Flats find_flats(const Skin& shell, const Looks& looks, double tolerance, Merging merging, std::uint64_t most);

}  // namespace tenon::facets
