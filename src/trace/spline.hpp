// Faces on splines, as nearly flat rational Bézier patches.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "trace/beam.hpp"
#include "trace/probe.hpp"

namespace tenon::trace {

/// A slanted box round a patch: center ± along_u ± along_v ± across. It is much tighter than an upright one, and
/// small enough that a line which misses it costs one read of memory.
struct Envelope {
  using Stored = std::array<float, 3>;
  Stored center, along_u, along_v, across;

  explicit Envelope(Net net);
  static Vec3 vector(const Stored& p) { return {p[0], p[1], p[2]}; }
};

class SplineFace {
 public:
  /// Adds one box for each patch, which holds its control points and the face's reach.
  SplineFace(const NurbsSurface& surface, const TrimmedFace& face, const PartScale& scale, std::vector<Box>& boxes);

  // A large face does not fit in the cache, so a patch is met in three steps, each of which fetches what the next one
  // reads. Taking each step for all of a line's patches together hides the wait.
  void prefetch(std::size_t index) const {
    __builtin_prefetch(&patches_[index]);
    __builtin_prefetch(&patches_[index].box);
  }

  /// A patch whose envelope the line meets.
  struct Sighting {
    const SplineFace* spline;
    const TrimmedFace* face;
    std::size_t index;
    Uv along_u, along_v;  ///< As seen along the line.

    /// Adds the patch's roots. One on the border between two patches comes from both, as doubtful.
    void intersect(Probe& probe) const;
  };
  std::optional<Sighting> sight(std::size_t index, const TrimmedFace& face, const Probe& probe) const;

  /// Takes a patch's crossings for those lanes, and returns the ones that it leaves to be solved singly.
  LaneSet intersect(std::size_t index, const TrimmedFace& face, LaneSet lanes, BeamProbe& probe) const;

 private:
  struct Patch {
    Envelope envelope;
    bool trimmed = true;  ///< A loop may run through it or along it; otherwise it is all inside.
    UvBox box;
  };
  class Builder;

  Net net_of(std::size_t index) const { return {&nets_[index * count_u_ * count_v_], count_u_, count_v_}; }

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
