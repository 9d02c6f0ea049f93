#include "trace/beam.hpp"

namespace tenon::trace {
namespace {

constexpr int kFewestRays = 6;
/// Of the box's diagonal. It also keeps the directions within about 15 degrees of the axis.
constexpr double kWidestSpread = 1.0 / 8;

}  // namespace

bool Beam::aim(const BeamEntry& entry, const Vec3& center, const Box& box, const Kernels& kernels) {
  lanes = entry.lanes;
  if (std::popcount(lanes) < kFewestRays || box.empty()) return false;
  const double diagonal = box.diagonal();
  kernels.beam->aim(entry, center, length(box.center()) + diagonal / 2, *this);
  return length(spread) <= kWidestSpread * diagonal;
}

void BeamProbe::take_roots(const TrimmedFace& own, bool trimmed) {
  if (roots.found == 0) return;
  LaneSet on_face = roots.found;
  const FaceRegion::Cover cover = trimmed ? own.region.cover(roots.box) : FaceRegion::Cover::inside;
  if (cover == FaceRegion::Cover::outside) return;
  if (cover == FaceRegion::Cover::boundary) {
    for_each_lane(roots.found, [&](int lane) {
      const auto [inside, near_boundary] =
          own.region.locate({roots.u[lane], roots.v[lane]}, {roots.reach_u[lane], roots.reach_v[lane]});
      on_face ^= LaneSet{!inside} << lane;
      in_doubt |= LaneSet{near_boundary} << lane;
    });
  }
  const double orientation = own.orientation;
  for_each_lane(on_face, [&](int lane) {
    beam.t_max[lane] = roots.t[lane];
    normal.set(lane, roots.normal[lane] * orientation);
    face[lane] = &own;
  });
  hit |= on_face;
  entering = (entering & ~on_face) | (on_face & (own.orientation > 0 ? roots.against : ~roots.against));
}

void BeamProbe::take(int lane, const Probe& probe) {
  const LaneSet bit = LaneSet{1} << lane;
  if (probe.in_doubt) in_doubt |= bit;
  for (const Root& root : probe.roots) {
    if (root.t < beam.t_min[lane] || root.t > beam.t_max[lane]) continue;
    beam.t_max[lane] = root.t;
    normal.set(lane, root.normal);
    face[lane] = root.face;
    hit |= bit;
    entering = root.sign > 0 ? entering | bit : entering & ~bit;
  }
}

}  // namespace tenon::trace
