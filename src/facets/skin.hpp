// Triangles that know their neighbours: what every step of healing facets works on.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "base/groups.hpp"
#include "base/parallel_gather.hpp"
#include "geom/vec.hpp"
#include "model/linked_facets.hpp"

namespace tenon::facets {

using Index = std::uint32_t;
inline constexpr Index kNone = ~Index{0};

// Sides are numbered as in a LinkedShell.
constexpr Index next(Index side) { return next_side(side); }
constexpr Index previous(Index side) { return previous_side(side); }

/// What a triangle was in the file.
struct Origin {
  Index polygon = 0;
  Index look = 0;         ///< An index into Looks.
  bool turned = false;    ///< It now faces the other way.
  bool repeated = false;  ///< An earlier triangle of its set has the same corners and faces the same way.
  bool doubled = false;   ///< Another triangle has the same corners and faces the other way.
};

struct Skin {
  std::vector<Vec3> points;
  std::vector<float> slack;     ///< For each point, the width of the crack that was closed there.
  std::vector<Index> corners;   ///< For each side, the point at which it starts.
  std::vector<Index> mates;     ///< For each side, the neighbour's side on its edge, or kNone. Empty until paired.
  std::vector<Origin> origins;  ///< For each triangle.

  Index triangle_count() const { return static_cast<Index>(origins.size()); }
  Index side_count() const { return static_cast<Index>(corners.size()); }
  Index from(Index side) const { return corners[side]; }
  Index to(Index side) const { return corners[next(side)]; }
  Index apex(Index side) const { return corners[previous(side)]; }
  /// The ends of a side, the lower first.
  std::pair<Index, Index> ends(Index side) const {
    return {std::min(from(side), to(side)), std::max(from(side), to(side))};
  }
  const Vec3& corner(Index triangle, Index which) const { return points[corners[3 * triangle + which]]; }
  /// The normal, as long as twice the area.
  Vec3 area_vector(Index triangle) const {
    return cross(corner(triangle, 1) - corner(triangle, 0), corner(triangle, 2) - corner(triangle, 0));
  }

  void add_triangle(Index a, Index b, Index c, Origin origin) {
    for (const Index corner : {a, b, c}) corners.push_back(corner);
    origins.push_back(origin);
  }
  /// Either side may be kNone.
  void mate(Index side, Index other) {
    if (side != kNone) mates[side] = other;
    if (other != kNone) mates[other] = side;
  }
  void cut(Index side) {
    mate(mates[side], kNone);
    mates[side] = kNone;
  }
};

Box box_of(std::span<const Vec3> points);

/// Makes one triangle, or all of them, face the other way. Mates stay mates.
void turn_over(Skin& skin, Index triangle);
void turn_over(Skin& skin);

/// The sides in an order that brings together those with the same ends.
std::vector<Index> sides_by_edge(const Skin& skin);

/// Calls `visit` with each stretch of `items` in which `key` stays the same.
template <class T>
void for_each_run(std::span<T> items, const auto& key, const auto& visit) {
  for (std::size_t first = 0, end = 0; first < items.size(); first = end) {
    const auto own = key(items[first]);
    for (end = first + 1; end < items.size() && key(items[end]) == own;) ++end;
    visit(items.subspan(first, end - first));
  }
}

/// Calls `visit` with the sides along each edge. `sides` are in the order of sides_by_edge().
void for_each_edge(const Skin& skin, std::span<Index> sides, const auto& visit) {
  const auto ends = [&](Index side) { return skin.ends(side); };
  for_each_run(sides, ends, visit);
}

/// The same list in stretches that are each worth a task, and that part no edge's sides.
std::vector<std::span<Index>> stretches_of_edges(const Skin& skin, std::span<Index> sides);

}  // namespace tenon::facets
