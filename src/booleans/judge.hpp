// Holding what is to stand for a tree against rays through the tree itself.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "trace/csg_tracer.hpp"

namespace tenon::booleans {

/// Of the kernel's edges, as a share of the solid's diagonal, beyond the gaps that the operands had.
inline constexpr double kWidestGap = 1e-4;

/// How well a mesh stands for the tree.
struct Fit {
  double deviation = 0;         ///< The largest distance from a hit on either to the other.
  double share = 0;             ///< The length of the rays in only one of them, over that in the tree.
  bool lacks_features = false;  ///< Some hit on the tree is several cells from the mesh.
};

/// Its rays come from a fixed seed. Some go through each operand however small, and some through the whole box.
class Judge {
 public:
  /// The stock must outlive it.
  Judge(const trace::CsgStock& stock, const trace::Terms& terms);

  const trace::CsgTracer& tracer() const { return tracer_; }
  bool is_endless() const { return endless_; }
  std::size_t ray_count() const { return rays_.size(); }
  /// Round the hits on the tree.
  const Box& box() const { return box_; }

  /// How the Brep is not the tree's solid, as in "does not close"; none if it is. More rays are aimed at its faces.
  std::optional<std::string> fault_of(const Brep& brep) const;

  /// `cell` is the diagonal of a cell of the mesh's grid.
  Fit fit_of(const TriangleMesh& mesh, double cell) const;

 private:
  trace::CsgTracer tracer_;
  std::vector<Ray> rays_;
  Box box_;
  bool endless_ = false;
};

}  // namespace tenon::booleans
