// A constrained Delaunay triangulation on an integer grid.
//
// Every decision that keeps it valid is an exact orientation test. The in-circle test only chooses between two valid
// diagonals, so it is free to use a metric that varies from node to node.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "mesh/metric.hpp"

namespace tenon::mesh {

/// Coordinates run from 0 to kGridSize, which keeps every orientation test within 64 bits.
inline constexpr std::int32_t kGridSize = 1 << 28;

struct GridPoint {
  std::int32_t u = 0, v = 0;

  /// The nearest point of the grid.
  static GridPoint near(const Uv& position);

  constexpr std::int32_t operator[](int axis) const { return axis == 0 ? u : v; }
  constexpr Uv real() const { return {static_cast<double>(u), static_cast<double>(v)}; }
  friend constexpr bool operator==(const GridPoint&, const GridPoint&) = default;
};

/// Twice the signed area: positive where c is to the left of the line from a to b.
constexpr std::int64_t orientation(const GridPoint& a, const GridPoint& b, const GridPoint& c) {
  return std::int64_t{b.u - a.u} * (c.v - a.v) - std::int64_t{b.v - a.v} * (c.u - a.u);
}

/// Triangle t has the sides 3t, 3t + 1 and 3t + 2, counter-clockwise. An edge is two sides, each the other's twin.
class Triangulation {
 public:
  static constexpr int kNone = -1;
  /// The first nodes are the corners of a frame round the whole grid.
  static constexpr int kFrameNodes = 4;

  struct Node {
    GridPoint at;
    Metric metric;
    int side = kNone;  ///< One that starts here; none until the node is inserted.
  };

  struct Side {
    int from = kNone, twin = kNone;
    int uses = 0;        ///< How many boundary segments run this way along it.
    bool fixed = false;  ///< The edge is never flipped.
  };

  /// A place that `locate` found: inside the triangle of `side`, on that side, or at its start.
  struct Place {
    enum class Kind { inside, on_side, at_node, beyond_boundary } kind;
    int side;
  };

  explicit Triangulation(std::size_t expected_nodes);

  static int next(int side) { return side % 3 == 2 ? side - 2 : side + 1; }
  static int previous(int side) { return side % 3 == 0 ? side + 2 : side - 1; }

  int node_count() const { return static_cast<int>(nodes_.size()); }
  int side_count() const { return static_cast<int>(sides_.size()); }
  int triangle_count() const { return side_count() / 3; }
  const Node& node(int index) const { return nodes_[index]; }
  const GridPoint& at(int node) const { return nodes_[node].at; }
  const Side& side(int index) const { return sides_[index]; }
  int from(int side) const { return sides_[side].from; }
  int to(int side) const { return from(next(side)); }
  int apex(int side) const { return from(previous(side)); }
  int twin(int side) const { return sides_[side].twin; }
  /// The next side, counter-clockwise, that starts at the same node. The node must not be a corner of the frame.
  int turn_left(int side) const { return twin(previous(side)); }
  std::array<int, 3> corners(int triangle) const {
    return {from(3 * triangle), from(3 * triangle + 1), from(3 * triangle + 2)};
  }
  bool is_boundary(int side) const { return sides_[side].uses > 0 || sides_[twin(side)].uses > 0; }
  /// How often the boundary winds round the triangle, as of count_windings().
  int winding(int triangle) const { return windings_[triangle]; }
  /// The side that runs from one node to another, or kNone.
  int find_side(int start, int end) const;

  /// Walks from the triangle of `start` to the point, without crossing the boundary.
  Place locate(const GridPoint& point, int start) const;

  /// A node that is not yet part of any triangle.
  int add_node(const GridPoint& point, const Metric& metric);
  void set_metric(int node, const Metric& metric) { nodes_[node].metric = metric; }

  /// Whether a point that is on the side, or as near as the grid allows, can divide it.
  bool can_divide(int side, const GridPoint& point) const;
  /// Puts a new node inside a triangle or on a side that is no boundary, and restores the Delaunay property round it.
  /// All the triangles that change have the node as a corner.
  void insert(int node, const Place& place);

  bool can_flip(int side) const;
  /// Replaces the edge by the other diagonal of its two triangles, and returns a side of that.
  int flip(int side);
  /// Flips edges inside the boundary until they are Delaunay, or as nearly as a varying metric allows.
  void make_delaunay();

  void fix(int side) { sides_[side].fixed = sides_[twin(side)].fixed = true; }
  /// Adds `count` boundary segments along the side, or takes them away.
  void use(int side, int count);
  void count_windings();

 private:
  void put(int slot, const Side& side);
  void fan(int node, std::span<const int> rim, std::span<const int> triangles);
  bool should_flip(int side) const;
  int add_triangle();

  std::vector<Node> nodes_;
  std::vector<Side> sides_;
  std::vector<int> windings_;
  std::vector<int> suspects_;  // Sides that may not be Delaunay; a member only to keep its memory.
};

}  // namespace tenon::mesh
