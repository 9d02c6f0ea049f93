// Watertight ray tracing of triangles.
#pragma once

#include <vector>

#include "trace/bvh.hpp"
#include "trace/ray.hpp"

namespace tenon::trace {

/// The mesh must outlive the tracer, and every call is safe from many threads. A line through an edge or a corner
/// crosses the surface there exactly once, or touches it and has no hit. A hit's face is the triangle's patch.
class MeshTracer {
 public:
  MeshTracer(const TriangleMesh& mesh, const Kernels& kernels);

  /// Appends the ray's hits and segments to `shot`, the hits in order. The direction is a unit vector.
  void add_to(Shot& shot, const Ray& ray) const;

  const Box& box() const { return bvh_.box(); }

 private:
  struct Owner {
    Id<Body> body;
    Id<Face> patch;
  };

  void find_crossings(const Ray& ray, std::vector<Hit>& hits) const;

  const TriangleMesh* mesh_;
  std::vector<Owner> owners_;  ///< Of each triangle.
  Bvh bvh_;
  double rounding_ = 0;
};

}  // namespace tenon::trace
