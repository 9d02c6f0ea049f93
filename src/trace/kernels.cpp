// Highway includes this file again for each instruction set.
#include "trace/kernels.hpp"

#include <bit>

#include "geom/nurbs.hpp"
#include "trace/beam.hpp"
#include "trace/polynomial.hpp"

// Only the sets that offered_kernels() lists are compiled.
#define HWY_DISABLED_TARGETS ~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR)
#define HWY_COMPILE_ALL_ATTAINABLE
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trace/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "trace/beam_kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace tenon::trace::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Breadth first and without a branch on any box, so that the processor works on several nodes at once.
std::size_t collect(const BvhNode* nodes, const SlabRay& ray, std::int32_t* queue, std::int32_t* items,
                    float* entries) {
  const hn::CappedTag<float, BvhNode::kWidth> floats;
  int near_side[3];
  for (int axis = 0; axis < 3; ++axis) near_side[axis] = 2 * axis + (ray.slope[axis] < 0);
  const auto meets = [&](const BvhNode& node, std::size_t slot, auto& entry) HWY_ATTR {
    entry = hn::Set(floats, ray.t_min);
    auto exit = hn::Set(floats, ray.t_max);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const auto slope = hn::Set(floats, ray.slope[axis]), offset = hn::Set(floats, ray.offset[axis]);
      entry = hn::Max(entry, hn::MulAdd(hn::Load(floats, node.bounds[near_side[axis]] + slot), slope, offset));
      exit = hn::Min(exit, hn::MulAdd(hn::Load(floats, node.bounds[near_side[axis] ^ 1] + slot), slope,
                                      hn::Set(floats, ray.far_offset[axis])));
    }
    return hn::Le(entry, exit);
  };

  std::size_t queued = 1, found = 0;
  queue[0] = ~0;
  for (std::size_t next = 0; next < queued; ++next) {
    const BvhNode& node = nodes[~queue[next]];
    auto entry = hn::Zero(floats);
#if HWY_TARGET == HWY_AVX3  // a node is one vector, and compressing it is one instruction
    const hn::RebindToSigned<decltype(floats)> integers;
    const auto met = hn::RebindMask(integers, meets(node, 0, entry));
    const auto children = hn::Load(integers, node.children);
    const auto is_node = hn::Lt(children, hn::Zero(integers));
    const auto met_nodes = hn::And(met, is_node), met_items = hn::AndNot(is_node, met);
    hn::StoreU(hn::Compress(children, met_nodes), integers, queue + queued);
    hn::StoreU(hn::Compress(children, met_items), integers, items + found);
    hn::StoreU(hn::Compress(entry, hn::RebindMask(floats, met_items)), floats, entries + found);
    queued += hn::CountTrue(integers, met_nodes);
    found += hn::CountTrue(integers, met_items);
#else
    float node_entries[BvhNode::kWidth];
    unsigned met = 0;
#pragma GCC unroll 4
    for (std::size_t slot = 0; slot < BvhNode::kWidth; slot += hn::Lanes(floats)) {
      std::uint8_t bits[8];
      hn::StoreMaskBits(floats, meets(node, slot, entry), bits);
      met |= unsigned{bits[0]} << slot;
      hn::StoreU(entry, floats, node_entries + slot);
    }
    for (; met != 0; met &= met - 1) {
      const int slot = std::countr_zero(met);
      const std::int32_t child = node.children[slot];
      queue[queued] = items[found] = child;
      entries[found] = node_entries[slot];
      queued += child < 0;
      found += child >= 0;
    }
#endif
  }
  return found;
}

// The net kernels treat a Vec4 as a vector, in as many passes as the registers need. They avoid fused multiply-add, so
// every instruction set gives the same bits. `kOrder` is the net's size each way, or zero for any size.
using Doubles = hn::CappedTag<double, 4>;

HWY_INLINE hn::Vec<Doubles> load(const Vec4& from, std::size_t lane) { return hn::LoadU(Doubles(), &from.x + lane); }
HWY_INLINE void store(hn::Vec<Doubles> value, Vec4& to, std::size_t lane) {
  hn::StoreU(value, Doubles(), &to.x + lane);
}
HWY_INLINE hn::Vec<Doubles> all(double value) { return hn::Set(Doubles(), value); }

struct Range {
  hn::Vec<Doubles> min, max;

  HWY_INLINE void add(hn::Vec<Doubles> value) {
    min = hn::Min(min, value);
    max = hn::Max(max, value);
  }
  HWY_INLINE void store_in(Vec4& least, Vec4& greatest, std::size_t lane) const {
    store(min, least, lane);
    store(max, greatest, lane);
  }
};

template <int kOrder>
HWY_INLINE void project_net(Net net, const Projection& map, Vec4* HWY_RESTRICT image, NetBounds& bounds) {
  const int count_u = kOrder ? kOrder : net.count_u, count_v = kOrder ? kOrder : net.count_v;
  for (std::size_t lane = 0; lane < 4; lane += hn::Lanes(Doubles())) {
    const auto x = load(map.x, lane), y = load(map.y, lane), z = load(map.z, lane), w = load(map.w, lane);
    Range points{all(kInfinity), all(-kInfinity)}, steps_u = points, steps_v = points;
    for (int j = 0; j < count_v; ++j) {
#pragma GCC unroll 4
      for (int i = 0; i < count_u; ++i) {
        const int k = j * count_u + i;
        const Vec4& from = net.points[k];
        const auto to = (x * all(from.x) + y * all(from.y)) + (z * all(from.z) + w * all(from.w));
        store(to, image[k], lane);
        points.add(to);
        if (i > 0) steps_u.add(to - load(image[k - 1], lane));
        if (j > 0) steps_v.add(to - load(image[k - count_u], lane));
      }
    }
    points.store_in(bounds.min, bounds.max, lane);
    steps_u.store_in(bounds.min_du, bounds.max_du, lane);
    steps_v.store_in(bounds.min_dv, bounds.max_dv, lane);
  }
}

/// The Bernstein polynomials of degree count - 1 at t, and their derivatives.
HWY_INLINE void bernstein(int count, double t, double* values, double* slopes) {
  const double rest = 1 - t;
  values[0] = 1;
#pragma GCC unroll 3
  for (int degree = 1; degree < count; ++degree) {
    double previous = 0;
#pragma GCC unroll 3
    for (int i = 0; i < degree; ++i) {
      const double value = values[i];
      slopes[i] = degree * (previous - value);
      values[i] = t * previous + rest * value;
      previous = value;
    }
    slopes[degree] = degree * previous;
    values[degree] = t * previous;
  }
}

template <int kOrder>
HWY_INLINE void evaluate_net(Net net, Uv uv, NetPoint& result) {
  const int count_u = kOrder ? kOrder : net.count_u, count_v = kOrder ? kOrder : net.count_v;
  constexpr int kRoom = kOrder ? kOrder : kMaxDegree + 1;
  double values_u[kRoom], slopes_u[kRoom], values_v[kRoom], slopes_v[kRoom];
  bernstein(count_u, uv.u, values_u, slopes_u);
  bernstein(count_v, uv.v, values_v, slopes_v);
  for (std::size_t lane = 0; lane < 4; lane += hn::Lanes(Doubles())) {
    auto point = all(0), du = point, dv = point;
#pragma GCC unroll 4
    for (int j = 0; j < count_v; ++j) {
      auto row = all(0), row_du = row;
#pragma GCC unroll 4
      for (int i = 0; i < count_u; ++i) {
        const auto control = load(net.points[j * count_u + i], lane);
        row = row + control * all(values_u[i]);
        row_du = row_du + control * all(slopes_u[i]);
      }
      point = point + row * all(values_v[j]);
      du = du + row_du * all(values_v[j]);
      dv = dv + row * all(slopes_v[j]);
    }
    store(point, result.point, lane);
    store(du, result.du, lane);
    store(dv, result.dv, lane);
  }
}

bool is_bicubic(Net net) { return net.count_u == 4 && net.count_v == 4; }

void project(Net net, const Projection& map, Vec4* image, NetBounds& bounds) {
  is_bicubic(net) ? project_net<4>(net, map, image, bounds) : project_net<0>(net, map, image, bounds);
}

void evaluate(Net net, Uv uv, NetPoint& result) {
  is_bicubic(net) ? evaluate_net<4>(net, uv, result) : evaluate_net<0>(net, uv, result);
}

Kernels kernels() { return {hwy::TargetName(HWY_TARGET), collect, project, evaluate, &beam::kKernels}; }

}  // namespace
}  // namespace tenon::trace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tenon::trace {

namespace {

/// hwy::SupportedTargets() would bring in Highway's shared library, which times its clock for 3 ms whenever it is
/// loaded.
std::int64_t supported_targets() {
#if HWY_ARCH_X86
  const bool sse4 =
      __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") && __builtin_cpu_supports("aes");
  const bool avx2 =
      sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");
  const bool avx3 = avx2 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512bw");
  return HWY_STATIC_TARGET | (sse4 ? HWY_SSE4 : 0) | (avx2 ? HWY_AVX2 : 0) | (avx3 ? HWY_AVX3 : 0);
#else
  return HWY_STATIC_TARGET;
#endif
}

}  // namespace

const std::vector<Kernels>& offered_kernels() {
  static const std::vector<Kernels> offered = [] {
    const std::pair<std::int64_t, Kernels (*)()> compiled[] = {{HWY_AVX3, HWY_CHOOSE_AVX3(kernels)},
                                                               {HWY_AVX2, HWY_CHOOSE_AVX2(kernels)},
                                                               {HWY_SSE4, HWY_CHOOSE_SSE4(kernels)},
                                                               {HWY_NEON, HWY_CHOOSE_NEON(kernels)},
                                                               {~std::int64_t{0}, HWY_CHOOSE_FALLBACK(kernels)}};
    std::vector<Kernels> sets;
    for (const auto& [target, make] : compiled) {
      if (make != nullptr && (supported_targets() & target) != 0) sets.push_back(make());
    }
    return sets;
  }();
  return offered;
}

}  // namespace tenon::trace
#endif
