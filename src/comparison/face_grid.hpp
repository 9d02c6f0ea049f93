// Dividing faces and curves into pieces that bend little.
#pragma once

#include <vector>

#include "model/face_region.hpp"

namespace tenon::comparison {

/// A face's parameter box, cut at least at every knot and every eighth of a turn.
class FaceGrid {
 public:
  /// The arguments must outlive it.
  FaceGrid(const Brep& brep, const Face& face, const FaceRegion& region);

  /// A point in each cell, where that is in the face; a face too narrow for that gets points beside its edges. One that
  /// is clear of the edges comes first.
  std::vector<Uv> inner_points() const;

  struct Cell {
    Uv middle;
    Box box;
  };
  /// Those that the face reaches into.
  std::vector<Cell> cells() const;

 private:
  void add_points_beside_edges(std::vector<Uv>& points) const;

  const Brep& brep_;
  const Face& face_;
  const FaceRegion& region_;
  std::vector<double> us_, vs_;
};

struct CurvePiece {
  Interval range;
  Box box;
};

std::vector<CurvePiece> pieces_of(const Curve& curve, Interval range);

}  // namespace tenon::comparison
