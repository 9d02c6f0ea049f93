// The tracer's inner loops, compiled once for each instruction set and chosen at run time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "geom/vec.hpp"

namespace tenon::trace {

/// A node of a Bvh, laid out so that one ray meets all its children's boxes at once.
struct alignas(64) BvhNode {
  static constexpr int kWidth = 16;

  float bounds[6][kWidth];        ///< Least x, greatest x, least y and so on; inside out in an unused slot.
  std::int32_t children[kWidth];  ///< An item, or the complement of a node's index.
};

/// A ray as the slab test wants it: it reaches coordinate c of an axis at c * slope + offset, and has left it at
/// c * slope + far_offset, which is later if it is thick.
struct SlabRay {
  float slope[3], offset[3], far_offset[3];
  float t_min, t_max;
};

/// The control points of a rational Bézier patch; u runs fastest.
struct Net {
  const Vec4* points;
  int count_u, count_v;

  int size() const { return count_u * count_v; }
};

/// A linear map of homogeneous points, as the images of the four axes.
struct Projection {
  Vec4 x, y, z, w;
};

/// The least and greatest of each coordinate: over a net's points, and over its steps along u and along v.
struct NetBounds {
  Vec4 min, max, min_du, max_du, min_dv, max_dv;
};

struct NetPoint {
  Vec4 point, du, dv;
};

struct BeamKernels;

struct Kernels {
  const char* name;
  /// Lists the items whose boxes the ray meets, and where it enters them, and returns their number. `queue` needs room
  /// for every node and the lists for every item, each with BvhNode::kWidth to spare.
  std::size_t (*collect)(const BvhNode* nodes, const SlabRay& ray, std::int32_t* queue, std::int32_t* items,
                         float* entries);
  /// Writes the images of the net's points to `image`, and bounds them.
  void (*project)(Net net, const Projection& map, Vec4* image, NetBounds& bounds);
  void (*evaluate)(Net net, Uv uv, NetPoint& result);
  const BeamKernels* beam;
};

/// Every set that this processor can run, from the fastest to the scalar one. All give the same hits.
const std::vector<Kernels>& offered_kernels();

inline const Kernels& best_kernels() { return offered_kernels().front(); }

}  // namespace tenon::trace
