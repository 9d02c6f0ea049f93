// Faces on splines, as nearly flat rational Bézier patches.
#pragma once

#include <vector>

#include "trace/probe.hpp"

namespace tenon::trace {

class SplineFace {
 public:
  /// Adds one box for each patch, which holds its control points and the face's reach.
  SplineFace(const NurbsSurface& surface, const TrimmedFace& face, const PartScale& scale, std::vector<Box>& boxes);

  /// Adds the roots of one patch. One on the border between two patches comes from both, as doubtful.
  void intersect(std::size_t patch, const TrimmedFace& face, Probe& probe) const;

 private:
  struct Patch {
    UvBox box;
    bool trimmed = true;  ///< A loop may run through it or along it; otherwise it is all inside.
  };
  class Builder;

  int count_u_, count_v_;
  std::vector<Patch> patches_;
  std::vector<Vec4> nets_;  ///< Of each patch in turn, with no weight above 1.
};

/// Cuts a net in the middle of parameter `axis`, into two of the same size.
void split_net(Net net, int axis, Vec4* first, Vec4* second);

/// The corners of a patch, and the parallelogram that is nearest to them.
struct Corners {
  Vec3 along_u, along_v, twist;

  explicit Corners(Net net) {
    const auto corner = [&](int index) { return net.points[index].xyz() * (1 / net.points[index].w); };
    const Vec3 first = corner(0), end_u = corner(net.count_u - 1);
    const Vec3 end_v = corner(net.size() - net.count_u), last = corner(net.size() - 1);
    along_u = ((end_u - first) + (last - end_v)) * 0.5;
    along_v = ((end_v - first) + (last - end_u)) * 0.5;
    twist = (last - end_v) - (end_u - first);
  }
};

}  // namespace tenon::trace
