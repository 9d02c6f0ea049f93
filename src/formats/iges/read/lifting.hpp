// From curves in a sender's parameter plane to curves in space.
#pragma once

#include <span>
#include <vector>

#include "iges/read/support.hpp"

namespace tenon::iges {

/// A surface, and one way to read the coordinates of the curves drawn on it.
class Lifter {
 public:
  /// `reading` takes the coordinates as written to the sender's parameters. The support must outlive this.
  Lifter(const Support& support, const Transform& reading) : support_(&support), reading_(reading) {}

  const Support& support() const { return *support_; }
  Uv uv(const Vec3& written) const { return as_uv(reading_.point(written)); }
  Vec3 point(const Vec3& written) const { return support_->point(uv(written)); }

  /// The piece in the parameters of the surface, if that is a spline with the sender's own and the piece is on it.
  std::optional<Arc> sketch(const Arc& flat) const;
  /// The piece in space, to within `tolerance`, with its sketch.
  Trim lift(const Trim& flat, double tolerance) const;

 private:
  const Support* support_;
  Transform reading_;
};

/// Every way to read the curves on a surface, the likeliest first.
std::vector<Lifter> lifters_of(const Support& support);

/// The likeliest of those under which points within `written` keep to the surface's range.
Lifter lifter_by_range(const Support& support, const UvBox& written);

/// A point of the surface well within the loops, by the even-odd rule; `framed` adds the surface's range as a loop.
/// None where a loop does not close in the parameter plane, as when it wraps round a seam.
std::optional<Vec3> point_within(const Lifter& lifter, std::span<const TrimLoop* const> flat_loops, bool framed);

}  // namespace tenon::iges
