#include "trace/assembly.hpp"

#include "base/parallel.hpp"
#include "geom/transform.hpp"

namespace tenon::trace {
namespace {

void place_instances(const Part& part, const Assembly& assembly, PreparedPart& prepared) {
  for (const Instance& instance : part.instances) {
    const PreparedPart& child = assembly.parts[instance.part];
    prepared.instance_boxes.push_back(child.box.empty() ? Box{} : transformed(child.box, instance.placement));
    prepared.into_instance.push_back(instance.placement == Transform{} ? std::nullopt
                                                                       : std::optional(inverse(instance.placement)));
    prepared.offsets.push_back(prepared.offsets.back() + child.offsets.back());
    if (prepared.offsets.back() < child.offsets.back())
      throw Error("the model places too many parts to trace: over 2^64");
  }
  prepared.instances = Bvh(prepared.instance_boxes, assembly.stock.kernels());
  prepared.box = prepared.instances.box();
  if (prepared.shape) prepared.box.add(prepared.shape->box());
}

/// Calls trace(shape, local ray) for each occurrence, from one on down, that the ray may meet, without recursion.
/// `trace` may shorten the ray, and `nearest_first` makes that pay.
template <class Trace>
void walk(const Assembly& assembly, const Ray& ray, const Visit& from, bool nearest_first, const Trace& trace) {
  if (assembly.parts.empty()) return;
  thread_local std::vector<Visit> pending;  // both only save allocations
  thread_local Candidates candidates;
  const auto enter = [&](const Visit& visit) {
    const PreparedPart& part = assembly.parts[visit.part];
    const LocalRay local(ray, visit);
    if (part.shape) trace(*part.shape, local);
    if (part.into_instance.empty()) return;

    const Ray& own = local.ray();
    part.instances.collect(own.origin, own.direction, {own.t_min, own.t_max}, candidates);
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      pending.push_back(assembly.visit_to_instance(visit, candidates.item(i), local.to_world(candidates.entry(i))));
    }
    if (nearest_first)
      std::ranges::sort(pending.end() - candidates.size(), pending.end(), std::greater(), &Visit::entry);
  };
  pending.clear();
  enter(from);
  while (!pending.empty() && ray.t_min <= ray.t_max) {
    const Visit visit = pending.back();
    pending.pop_back();
    if (visit.entry <= ray.t_max) enter(visit);
  }
}

}  // namespace

Assembly::Assembly(const Model& source, const Kernels& kernels) : model(source), stock(source, kernels) {
  const Table<Part, std::uint64_t> placements = placement_counts(model);
  while (parts.size() < model.parts.size()) parts.add({});
  parallel_for(parts.size(), [&](std::size_t i) {
    if (const Id<Part> id(i); placements[id] > 0) parts[id].shape = PartTracer::of(stock, id);
  });
  for (const Id<Part> id : parts.ids()) place_instances(model.parts[id], *this, parts[id]);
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
