#include "trace/beam_walk.hpp"

namespace tenon::trace {

using Want = PartTracer::Want;

void BeamWalk::first_hits(const Assembly& assembly, std::span<const Ray> rays, std::span<std::optional<Hit>> hits) {
  for (std::optional<Hit>& hit : hits) hit.reset();
  if (assembly.parts.empty() || rays.empty()) return;
  assembly_ = &assembly;
  hits_ = hits;
  const LaneSet together = take_rays(rays);
  for_each_lane(first_lanes(rays.size()) & ~together, [&](int lane) {
    if (const std::optional<Ray> unit = with_unit_direction(rays[lane]))
      hits[lane] = assembly.one_hit(*unit, assembly.root(), Want::first);
  });
  pending_.clear();
  if (together != 0) enter(assembly.root(), together);
  while (!pending_.empty()) {
    const auto [visit, lanes] = pending_.back();
    pending_.pop_back();
    enter(visit, lanes);
  }
}

/// Returns those that may go together.
LaneSet BeamWalk::take_rays(std::span<const Ray> rays) {
  constexpr double kLeastCosine = 0.9;  // spares scattered rays the rest
  if (dot(normalized(rays.front().direction), normalized(rays.back().direction)) < kLeastCosine) return 0;
  for (std::size_t lane = 0; lane < rays.size(); ++lane) rays_.set(lane, rays[lane]);
  return assembly_->stock.kernels().beam->normalize(rays_) & first_lanes(rays.size());
}

void BeamWalk::enter(const Visit& visit, LaneSet lanes) {
  const PreparedPart& part = assembly_->parts[visit.part];
  if (!part.members.empty() && !queue_members(visit, lanes)) {
    return for_each_lane(lanes, [&](int lane) {
      if (const std::optional<Hit> hit = assembly_->one_hit(rays_[lane], visit, Want::first)) keep(lane, *hit);
    });
  }
  if (!part.shape) return;
  if (part.shape->first_hits({rays_, lanes, visit.into_part.value_or(Transform{})}, probe_)) {
    lanes = probe_.in_doubt;
    for_each_lane(probe_.hit & ~lanes, [&](int lane) {
      Hit& hit = hits_[lane].emplace(probe_.hit_of(lane));
      visit.place(hit);
      rays_.t_max[lane] = hit.t;
    });
  }
  for_each_lane(lanes, [&](int lane) {
    const Ray world = rays_[lane];
    const LocalRay local(world, visit);
    if (std::optional<Hit> hit = part.shape->one_hit(local.ray(), Want::first)) {
      local.to_world(*hit);
      keep(lane, *hit);
    }
  });
}

/// The nearest comes last. False if the rays are not worth keeping together.
bool BeamWalk::queue_members(const Visit& visit, LaneSet lanes) {
  const PreparedPart& part = assembly_->parts[visit.part];
  const Kernels& kernels = assembly_->stock.kernels();
  const Box& all = part.member_index.box();
  const Vec3 center = all.center();
  const double rounding = 1e-9 * all.diagonal();
  const auto centred = [&](const Box& box) { return Box{box.min - center, box.max - center}.padded(rounding); };
  Beam& beam = probe_.beam;
  if (all.empty() || !beam.aim({rays_, lanes, visit.into_part.value_or(Transform{})}, center, centred(all), kernels))
    return false;

  part.member_index.collect(beam.axis_origin + center, beam.axis_direction, beam.spread, {-kInfinity, kInfinity},
                            candidates_);
  const std::size_t first = pending_.size();
  for (std::size_t i = 0; i < candidates_.size(); ++i) {
    const std::uint32_t index = candidates_.item(i);
    const LaneSet met = kernels.beam->meet_box(beam, lanes, centred(part.member_boxes[index]));
    if (met != 0) pending_.emplace_back(visit.onward(part.members[index], candidates_.entry(i)), met);
  }
  std::ranges::sort(pending_.begin() + first, pending_.end(), std::greater(),
                    [](const auto& next) { return std::pair(next.first.entry, next.first.occurrence); });
  return true;
}

void BeamWalk::keep(int lane, const Hit& hit) {
  hits_[lane] = hit;
  rays_.t_max[lane] = hit.t;
}

}  // namespace tenon::trace
