// Open CASCADE's faces and edges as a Draft, which our own healing turns into a Brep.
#pragma once

#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <gp_XYZ.hxx>

#include "model/draft.hpp"

namespace tenon::occt {

inline Vec3 vec_of(const gp_XYZ& p) { return {p.X(), p.Y(), p.Z()}; }

/// Faces that share an edge get trims with the same key. Each function throws an Error if the geometry is unsound.
class DraftMaker {
 public:
  /// A file lists the edges of a loop in turn. A Boolean leaves them in any order, but with pcurves that tell it.
  enum class Loops { in_order, unordered };

  explicit DraftMaker(Loops loops) : loops_(loops) {}

  DraftFace face(const TopoDS_Face& face);
  /// In the direction of its curve. None if it has no curve or no length.
  std::optional<Arc> arc(const TopoDS_Edge& edge);

  /// The largest error of the splines that had to be fitted, for offsets, since the last call; none if there were none.
  std::optional<double> take_fit_error() { return std::exchange(fit_error_, std::nullopt); }

 private:
  Loops loops_;
  TopTools_IndexedMapOfShape edges_;
  std::optional<double> fit_error_;
};

}  // namespace tenon::occt
