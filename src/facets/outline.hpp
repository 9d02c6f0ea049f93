// The borders between the faces that a shell's triangles have been gathered into.
#pragma once

#include <span>
#include <vector>

#include "facets/skin.hpp"

namespace tenon::facets {

/// A stretch of border between the same two faces, from one meeting of borders to the next.
struct Chain {
  std::vector<Index> points;  ///< The last is the first if it is closed.
  Index left, right;          ///< The faces; the right one is kNone at a free border.
  bool alone = false;         ///< It is a ring that meets no other, so it could have started anywhere.
};

struct ChainUse {
  Index chain;
  bool reversed;
};

/// Head to tail, with the face on the left seen from outside.
using Ring = std::vector<ChainUse>;

struct Outlines {
  std::vector<Chain> chains;
  std::vector<std::vector<Ring>> of_face;
};

Outlines find_outlines(const Skin& shell, std::span<const Index> face_of_triangle, std::size_t face_count);

/// The positions in the chain, ascending and its ends included, between which it is straight to within `tolerance`.
std::vector<Index> find_bends(const Skin& shell, std::span<const Index> points, double tolerance);

/// The normal of the area that the ring goes round, as long as twice that area.
Vec3 area_vector(const Skin& shell, const Outlines& outlines, const Ring& ring);

/// For a flat face with this normal.
void put_outer_first(const Skin& shell, const Outlines& outlines, const Vec3& normal, std::vector<Ring>& rings);

}  // namespace tenon::facets
