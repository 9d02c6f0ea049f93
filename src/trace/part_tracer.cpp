#include "trace/part_tracer.hpp"

namespace tenon::trace {

std::optional<PartTracer> PartTracer::of(const CsgStock& stock, Id<Part> id) {
  const Part& part = stock.model().parts[id];
  if (std::holds_alternative<CsgTree>(part.shape)) return PartTracer(part, CsgTracer(stock, id));
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape))
    return PartTracer(part, MeshTracer(*mesh, stock.kernels()));
  if (part.brep() == nullptr || part.brep()->faces.empty()) return std::nullopt;
  return PartTracer(part, BrepTracer(*part.brep(), stock.kernels()));
}

std::optional<Hit> PartTracer::one_hit(const Ray& ray, Want want) const {
  if (const auto* tracer = std::get_if<BrepTracer>(&tracer_)) return tracer->one_hit(ray, want);
  thread_local Shot shot;
  shot.hits.clear();
  shot.segments.clear();
  add_to(shot, ray);
  return shot.hits.empty() ? std::nullopt : std::optional(shot.hits.front());
}

bool PartTracer::first_hits(const BeamEntry& entry, BeamProbe& probe) const {
  const auto* tracer = std::get_if<BrepTracer>(&tracer_);
  return tracer != nullptr && tracer->first_hits(entry, probe);
}

const Box& PartTracer::box() const {
  return std::visit([](const auto& tracer) -> const Box& { return tracer.box(); }, tracer_);
}

const Box& PartTracer::core() const {
  const auto* tracer = std::get_if<CsgTracer>(&tracer_);
  return tracer != nullptr ? tracer->core() : box();
}

const Attributes* PartTracer::attributes_of(Id<Body> body) const {
  const auto* mesh = std::get_if<TriangleMesh>(&part_->shape);
  if (mesh != nullptr && body.index < mesh->bodies.size()) return &mesh->bodies[body.index].attributes;
  const Brep* brep = part_->brep();
  return brep != nullptr && body.index < brep->bodies.size() ? &brep->bodies[body].attributes : nullptr;
}

std::optional<Color> PartTracer::color_of(const Hit& hit) const {
  if (const auto* tracer = std::get_if<CsgTracer>(&tracer_)) return tracer->color_of(hit.face);
  const auto* mesh = std::get_if<TriangleMesh>(&part_->shape);
  const Attributes& face =
      mesh != nullptr ? mesh->patches[hit.face.index].attributes : part_->brep()->faces[hit.face].attributes;
  const Attributes* body = attributes_of(hit.site.body);
  return face.color || body == nullptr ? face.color : body->color;
}

}  // namespace tenon::trace
