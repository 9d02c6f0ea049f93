// Ray tracing of a part's own shape, of whatever kind.
#pragma once

#include <optional>
#include <variant>

#include "trace/brep_tracer.hpp"
#include "trace/csg_tracer.hpp"
#include "trace/mesh_tracer.hpp"

namespace tenon::trace {

/// The stock must outlive it. It answers as a BrepTracer does.
class PartTracer {
 public:
  using Want = BrepTracer::Want;

  /// None if the part has no faces of its own.
  static std::optional<PartTracer> of(const CsgStock& stock, Id<Part> id);

  void add_to(Shot& shot, const Ray& ray) const {
    std::visit([&](const auto& tracer) { tracer.add_to(shot, ray); }, tracer_);
  }
  std::optional<Hit> one_hit(const Ray& ray, Want want) const;
  bool first_hits(const BeamEntry& entry, BeamProbe& probe) const;
  const Box& box() const;
  /// The same, but without the expanse of a half space.
  const Box& core() const;

  /// Null for the result of a tree, which has only its part's.
  const Attributes* attributes_of(Id<Body> body) const;
  /// The nearest that is set within the shape.
  std::optional<Color> color_of(const Hit& hit) const;

 private:
  using Tracer = std::variant<BrepTracer, MeshTracer, CsgTracer>;
  PartTracer(const Part& part, Tracer tracer) : part_(&part), tracer_(std::move(tracer)) {}

  const Part* part_;
  Tracer tracer_;
};

}  // namespace tenon::trace
