// Which points of its parameter plane belong to a face.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/brep.hpp"

namespace tenon {

/// Classifies points against a face's exact pcurves in about constant time. Angles are taken as they are given, not
/// moved into the face's turn. It keeps no reference to the Brep, and is safe to use from many threads.
///
/// The loops are cut into nearly straight pieces and sorted into a grid. Each cell knows whether one point of it is
/// inside the polygon of chords, so a query counts only the chords of its own cell, and goes back to the curve only if
/// it lies between a chord and its piece.
class FaceRegion {
 public:
  FaceRegion(const Brep& brep, const Face& face);

  /// Holds the region, with about a thousandth of its size to spare at most.
  const UvBox& box() const { return box_; }

  /// A point on the boundary may fall either way.
  bool contains(Uv point) const { return locate(point, {}).inside; }

  struct Location {
    bool inside = false;
    bool near_boundary = false;
  };
  /// `near_boundary` is true if a loop comes within `reach` of the point in both u and v, and false if none comes
  /// within a few times that.
  Location locate(Uv point, Uv reach) const {
    if (!overlaps(box_, point, reach)) return {};
    if (overlaps(core_, point, reach * -1)) return {.inside = true};
    return locate_in_grid(point, reach);
  }

  enum class Cover { outside, inside, boundary };
  /// How a box lies. It may be called `boundary` where a loop only comes close to it.
  Cover cover(const UvBox& box) const;

 private:
  /// A few rational Bézier spans, in coordinates in which the grid is the unit square.
  struct Piece {
    Uv start, end;
    double sag = 0;  ///< No point of it is further from the chord.
    std::uint32_t first_control = 0;
    std::uint16_t control_count = 0, degree = 1;
  };
  struct Cell {
    std::uint32_t first : 31 = 0;  ///< Into members_; the next cell's is the end.
    std::uint32_t anchor_inside : 1 = 0;
  };

  static bool overlaps(const UvBox& box, Uv point, Uv reach) {
    return box.u.padded(reach.u).contains(point.u) && box.v.padded(reach.v).contains(point.v);
  }
  Uv to_unit(Uv point) const { return {(point.u - corner_.u) * scale_.u, (point.v - corner_.v) * scale_.v}; }
  int cell_of(double unit) const { return static_cast<int>(std::clamp(unit * side_, 0.0, side_ - 1.0)); }

  void add_loop(const std::vector<NurbsCurve>& curves);
  void add_pieces(std::span<const Vec4> controls, std::size_t degree, int depth);
  void find_boxes();
  void fill_cells();
  void classify_anchors();
  Location locate_in_grid(Uv point, Uv reach) const;
  bool boundary_within(Uv point, Uv reach) const;
  std::span<const std::uint32_t> members_of(int row, int first_column, int last_column) const;
  std::span<const Vec4> controls_of(const Piece& piece) const;

  UvBox box_;
  UvBox core_;  ///< Wholly inside; empty unless the region is nearly its box.
  Uv corner_, scale_;
  int side_ = 1;  ///< The grid has side_ x side_ cells.
  std::vector<Cell> cells_;
  std::vector<std::uint32_t> members_;  ///< Indices into pieces_.
  std::vector<Piece> pieces_;
  std::vector<Vec4> controls_;
};

}  // namespace tenon
