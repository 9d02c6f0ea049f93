#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "trace/assembly.hpp"
#include "trace/beam.hpp"

namespace tenon::trace {

/// Takes rays through the tree of instances together, for as long as they stay close. Use one for many beams, and it
/// stops allocating.
class BeamWalk {
 public:
  /// Up to kBeamSize rays, with directions of any length.
  void first_hits(const Assembly& assembly, std::span<const Ray> rays, std::span<std::optional<Hit>> hits);

 private:
  LaneSet take_rays(std::span<const Ray> rays);
  void enter(const Visit& visit, LaneSet lanes);
  bool queue_members(const Visit& visit, LaneSet lanes);
  void keep(int lane, const Hit& hit);

  const Assembly* assembly_ = nullptr;
  std::span<std::optional<Hit>> hits_;
  RayLanes rays_;  ///< Each ends at its nearest hit so far.
  std::vector<std::pair<Visit, LaneSet>> pending_;
  BeamProbe probe_;
  Candidates candidates_;
};

}  // namespace tenon::trace
