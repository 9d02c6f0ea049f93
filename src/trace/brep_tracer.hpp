// Exact ray tracing of one Brep.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "trace/kernels.hpp"
#include "trace/ray.hpp"

namespace tenon::trace {

struct BeamEntry;
struct BeamProbe;

/// The Brep must outlive the tracer, and every call is safe from many threads. It needs only faces and their shared
/// edges: shells may face either way, and there need be no bodies yet. A ray from a point inside a closed shell has an
/// odd number of hits on that shell's faces.
class BrepTracer {
 public:
  explicit BrepTracer(const Brep& brep, const Kernels& kernels = best_kernels());
  BrepTracer(BrepTracer&&) noexcept;
  BrepTracer& operator=(BrepTracer&&) noexcept;
  ~BrepTracer();

  /// Sorted by t.
  std::vector<Hit> all_hits(const Ray& ray) const;

  /// Appends the ray's hits and segments to `shot`, the hits in order. Here and below the direction is a unit vector.
  void add_to(Shot& shot, const Ray& ray) const;

  enum class Want { first, any };
  std::optional<Hit> one_hit(const Ray& ray, Want want) const;
  /// Leaves the nearest crossings in `probe`. False if the rays are not close enough together for that to pay.
  bool first_hits(const BeamEntry& entry, BeamProbe& probe) const;

  /// Holds every face.
  const Box& box() const;

 private:
  class Prepared;
  std::unique_ptr<const Prepared> prepared_;
};

}  // namespace tenon::trace
