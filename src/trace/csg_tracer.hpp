// Exact ray tracing of one Boolean tree.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "trace/csg_weave.hpp"

namespace tenon::trace {

/// A box that stands anyhow, cut by one that is along the axes.
struct CutBox {
  Box own;
  Transform placement;
  Box cut;
};

/// The stock must outlive the tracer, and every call is safe from many threads. The result is one solid, body 0, whose
/// faces are those of its operands, numbered in turn. A result without end is cut off at a far horizon.
class CsgTracer {
 public:
  CsgTracer(const CsgStock& stock, Id<Part> part);
  CsgTracer(const CsgStock& stock, std::span<const Term> terms, int result, int depth = 0);

  /// Appends the ray's hits and segments to `shot`, the hits in order. The direction is a unit vector.
  void add_to(Shot& shot, const Ray& ray) const;

  /// How many operands a line comes near, which is about what it costs.
  std::size_t operands_near(const Vec3& origin, const Vec3& direction) const;

  /// Holds the result, but is not tight.
  const Box& box() const { return box_; }
  /// The same box, unless that reaches the horizon: then one round all but the half spaces' empty expanse.
  const Box& core() const { return core_; }
  /// Together they hold what there is of the result in core().
  const std::vector<CutBox>& cover() const { return cover_; }

  std::uint32_t face_count() const { return first_faces_.back(); }
  bool is_horizon(Id<Face> face) const { return horizon_ && face.index >= first_faces_[*horizon_]; }
  std::optional<Color> color_of(Id<Face> face) const;
  /// The widest gap between the faces of any operand.
  double widest_gap() const { return widest_gap_; }

 private:
  CsgTracer(const CsgStock& stock, const Terms& terms) : CsgTracer(stock, terms.list, terms.result) {}

  void add_leaf(const Form& form, const Transform& placement, double tolerance, std::optional<Color> color);
  void add_placed(const CsgStock& stock, const Term& term, const CsgPlan::Leaf& planned);
  void add_lump(const CsgStock& stock, std::span<const Term> terms, const CsgPlan::Leaf& planned);

  int depth_;  ///< How many selected components it is inside.
  Box core_, box_;
  CsgPlan plan_;
  std::vector<CsgLeaf> leaves_;
  Bvh bvh_;
  std::optional<std::uint32_t> horizon_;  ///< The last leaf, if there is need of it.
  std::vector<std::uint32_t> first_faces_{0};
  std::vector<std::optional<Color>> colors_;
  std::vector<CutBox> cover_;
  std::vector<std::unique_ptr<const Form>> own_forms_;
  double widest_gap_ = 0;
};

}  // namespace tenon::trace
