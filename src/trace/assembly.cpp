#include "trace/assembly.hpp"

#include "base/parallel.hpp"
#include "geom/transform.hpp"

namespace tenon::trace {
namespace {

/// Beyond this many members, other than the instances themselves, groups are kept as they are.
constexpr std::size_t kMostCopiedMembers = std::size_t{1} << 14;

/// The parts that it places are ready. `room` is what is left of kMostCopiedMembers.
void gather_members(const Part& part, const Assembly& assembly, std::size_t& room, PreparedPart& prepared) {
  for (const Instance& instance : part.instances) {
    const PreparedPart& child = assembly.parts[instance.part];
    Visit visit{instance.part, prepared.offsets.back()};
    if (instance.placement != Transform{}) visit.into_part = inverse(instance.placement);
    const auto add = [&](const Visit& member, const Box& box) {
      prepared.members.push_back(member);
      prepared.member_boxes.push_back(box.empty() ? Box{} : transformed(box, instance.placement));
    };
    if (child.shape || child.members.size() > room) {
      add(visit, child.box);
    } else {
      room -= child.members.size();
      for (std::size_t i = 0; i < child.members.size(); ++i)
        add(visit.onward(child.members[i], -kInfinity), child.member_boxes[i]);
    }
    prepared.offsets.push_back(prepared.offsets.back() + child.offsets.back());
    if (prepared.offsets.back() < child.offsets.back())
      throw Error("the model places too many parts to trace: over 2^64");
  }
  prepared.member_index = Bvh(prepared.member_boxes, assembly.stock.kernels());
  prepared.box = prepared.member_index.box();
  if (prepared.shape) prepared.box.add(prepared.shape->box());
}

/// Calls trace(shape, local ray) for each occurrence, from one on down, that the ray may meet, without recursion.
/// `trace` may shorten the ray, and `nearest_first` makes that pay.
template <class Trace>
void walk(const Assembly& assembly, const Ray& ray, const Visit& from, bool nearest_first, const Trace& trace) {
  if (assembly.parts.empty()) return;
  struct Spare {
    std::vector<Visit> pending;
    Candidates candidates;
  };
  const auto enter = [&](const Visit& visit, const PreparedPart& part, Spare& spare) {
    const LocalRay local(ray, visit);
    if (part.shape) trace(*part.shape, local);
    if (part.members.empty()) return;

    const Ray& own = local.ray();
    auto& [pending, candidates] = spare;
    part.member_index.collect(own.origin, own.direction, {own.t_min, own.t_max}, candidates);
    const bool is_root = visit.occurrence == 0;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const Visit& member = part.members[candidates.item(i)];
      const PreparedPart& placed = assembly.parts[member.part];
      if (is_root && !nearest_first && placed.members.empty()) {
        trace(*placed.shape, LocalRay(ray, member));
      } else {
        pending.push_back(visit.onward(member, local.to_world(candidates.entry(i))));
      }
    }
    if (nearest_first)
      std::ranges::sort(pending.end() - candidates.size(), pending.end(), std::greater(), &Visit::entry);
  };
  const PreparedPart& first = assembly.parts[from.part];
  if (first.members.empty()) {
    if (first.shape) trace(*first.shape, LocalRay(ray, from));
    return;
  }
  thread_local Spare kept;  // only saves allocations
  Spare& spare = kept;
  spare.pending.clear();
  enter(from, first, spare);
  while (!spare.pending.empty() && ray.t_min <= ray.t_max) {
    const Visit visit = spare.pending.back();
    spare.pending.pop_back();
    if (visit.entry <= ray.t_max) enter(visit, assembly.parts[visit.part], spare);
  }
}

}  // namespace

Assembly::Assembly(const Model& source, const Kernels& kernels) : model(source), stock(source, kernels) {
  const Table<Part, std::uint64_t> placements = placement_counts(model);
  while (parts.size() < model.parts.size()) parts.add({});
  parallel_for(parts.size(), [&](std::size_t i) {
    if (const Id<Part> id(i); placements[id] > 0) parts[id].shape = PartTracer::of(stock, id);
  });
  std::size_t room = kMostCopiedMembers;
  for (const Id<Part> id : parts.ids()) gather_members(model.parts[id], *this, room, parts[id]);
}

bool Assembly::add_to(Shot& shot, const Ray& ray) const {
  bool hits_in_order = true;
  walk(*this, ray, root(), false, [&](const PartTracer& shape, const LocalRay& local) {
    const std::size_t old_hits = shot.hits.size(), old_segments = shot.segments.size();
    shape.add_to(shot, local.ray());
    hits_in_order &= old_hits == 0 || old_hits == shot.hits.size();
    for (Hit& hit : std::span(shot.hits).subspan(old_hits)) local.to_world(hit);
    for (Segment& segment : std::span(shot.segments).subspan(old_segments)) local.to_world(segment);
  });
  return hits_in_order;
}

std::optional<Hit> Assembly::one_hit(Ray ray, const Visit& from, PartTracer::Want want) const {
  std::optional<Hit> best;
  walk(*this, ray, from, true, [&](const PartTracer& shape, const LocalRay& local) {
    if (std::optional<Hit> hit = shape.one_hit(local.ray(), want)) {
      local.to_world(*hit);
      best = hit;
      ray.t_max = want == PartTracer::Want::any ? -kInfinity : hit->t;
    }
  });
  return best;
}

}  // namespace tenon::trace
