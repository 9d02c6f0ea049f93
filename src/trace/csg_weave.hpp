// Boolean operations on the stretches of one line.
#pragma once

#include <span>
#include <vector>

#include "trace/agenda.hpp"
#include "trace/bvh.hpp"
#include "trace/csg_plan.hpp"
#include "trace/ray.hpp"

namespace tenon::trace {

/// A leaf of a plan, ready for rays.
struct alignas(64) CsgLeaf {
  Transform into_form;
  const Form* form = nullptr;
  double tolerance = 0;  ///< Faces of two leaves are one where they are within the sum of theirs.
  CsgPlan::Uses uses;
};

/// Weaves one line at a time. Use one for many, and it stops allocating.
class Loom {
 public:
  /// An end of a stretch. In a list, entries and exits take turns.
  struct End {
    double t = 0;
    std::uint32_t crossing = 0, leaf = 0;
  };

  /// The ends of the plan's result, which are right within the ray's range. They last until the next call.
  /// `bounds`, if given, is one more leaf to intersect the result with.
  std::span<const End> weave(const CsgPlan& plan, std::span<const CsgLeaf> leaves, const Bvh& bvh, const Ray& ray,
                             std::optional<std::uint32_t> bounds);

  std::uint32_t face_at(const End& end) const { return crossings_[end.crossing].face; }
  /// The result's outward unit normal.
  Vec3 normal_at(const End& end, bool entering) const;

 private:
  /// The stretches of a leaf, found when they are first needed, or of a chain: a run of `pool_`.
  struct Operand {
    static constexpr std::uint32_t kFound = ~std::uint32_t{0};
    std::uint32_t leaf = kFound;
    std::uint32_t first = 0, count = 0;
  };

  void offer(const CsgPlan& plan, CsgPlan::Uses uses, const Operand& operand);
  void run_chain(const CsgPlan& plan);
  std::span<const End> ends_of(Operand& operand);
  void apply(Weave weave, std::span<const End> operand);
  void merge(std::span<const End> own, Weave weave, std::span<const End> operand);
  bool coincide(const End& a, const End& b) const;
  bool are_flush(const End& a, const End& b, double gap) const;
  std::span<const End> without_slivers(std::span<End> ends) const;

  std::span<const CsgLeaf> leaves_;
  const Ray* ray_ = nullptr;
  double reach_ = 0;  ///< No ends further apart than this coincide.
  Candidates candidates_;
  std::vector<Crossing> crossings_;  ///< Entries are at the even places.
  std::vector<Operand> operands_;
  Agenda due_;  ///< Each step's value is its operand.
  std::vector<End> pool_, chain_, merged_;
};

}  // namespace tenon::trace
