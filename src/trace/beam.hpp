// Rays that run close together, as a camera's do, traced at once: they share one walk through the boxes, and each
// surface is solved for several of them in one instruction.
#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "trace/kernels.hpp"
#include "trace/probe.hpp"
#include "trace/ray.hpp"

namespace tenon::trace {

inline constexpr std::size_t kBeamSize = 64;

/// One bit for each ray of a beam.
using LaneSet = std::uint64_t;

constexpr LaneSet first_lanes(std::size_t count) { return count < kBeamSize ? (LaneSet{1} << count) - 1 : ~LaneSet{0}; }

template <class Visit>
void for_each_lane(LaneSet lanes, const Visit& visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(std::countr_zero(lanes));
}

/// A number for each ray.
struct alignas(64) Lanes {
  double values[kBeamSize];

  double& operator[](std::size_t lane) { return values[lane]; }
  const double& operator[](std::size_t lane) const { return values[lane]; }
};

struct VectorLanes {
  Lanes x, y, z;

  Vec3 operator[](std::size_t lane) const { return {x[lane], y[lane], z[lane]}; }
  void set(std::size_t lane, const Vec3& v) { x[lane] = v.x, y[lane] = v.y, z[lane] = v.z; }
};

/// Rays in the world's coordinates.
struct RayLanes {
  VectorLanes origin, direction;
  Lanes t_min, t_max;

  Ray operator[](std::size_t lane) const { return {origin[lane], direction[lane], t_min[lane], t_max[lane]}; }
  void set(std::size_t lane, const Ray& ray) {
    origin.set(lane, ray.origin);
    direction.set(lane, ray.direction);
    t_min[lane] = ray.t_min;
    t_max[lane] = ray.t_max;
  }
};

/// Some of the world's rays, on their way into one occurrence of a part.
struct BeamEntry {
  const RayLanes& rays;  ///< With unit directions.
  LaneSet lanes = 0;
  const Transform& into_part;
};

/// Rays in a part, in coordinates about a centre. Each ray's t is zero where it passes that.
struct Beam : RayLanes {
  VectorLanes slope;   ///< The direction's reciprocal, kept finite.
  Lanes start, scale;  ///< The world's t is (start + t) * scale.

  LaneSet lanes = 0;
  Vec3 axis_origin, axis_direction;
  Vec3 spread;  ///< Within the box, no ray is further from the axis than this at the same t.

  /// False if the rays are too few, or too far apart within the box, for tracing them together to pay. The box is
  /// given about `center`.
  bool aim(const BeamEntry& entry, const Vec3& center, const Box& box, const Kernels& kernels);
};

/// One root of a surface for each ray that has one before its t_max.
struct BeamRoots {
  Lanes t, u, v;
  Lanes reach_u, reach_v;  ///< As FaceRegion::locate() takes them.
  VectorLanes normal;      ///< The surface's.
  UvBox box;               ///< Holds (u, v) and the reach of all that were found.
  LaneSet found = 0;
  LaneSet against = 0;  ///< Those that run against the normal.
  LaneSet unsure = 0;  ///< They graze, or meet a seam, a pole or a border: they are left to the solver of single lines.
};

/// A patch as the beam's axis sees it: in `image`, x and y are multiples of the distances from two planes through
/// `origin`, whose normals are `f` and `g`, and z is the distance along `axis`; each times the weight, w.
struct SeenPatch {
  Net image;
  NetBounds bounds;
  Vec3 origin, f, g, axis;
  int sign = 1;  ///< As a Root's, for the surface.
  UvBox box;
  double margin = 0, reach = 0, rounding = 0;
};

struct BeamKernels {
  /// Gives the lanes unit directions, and returns those for which that was plain: finite, and neither huge nor tiny.
  LaneSet (*normalize)(RayLanes& rays);
  void (*aim)(const BeamEntry& entry, const Vec3& center, double half_length, Beam& beam);
  LaneSet (*meet_box)(const Beam& beam, LaneSet lanes, const Box& box);
  void (*plane)(const Beam& beam, LaneSet lanes, const Frame& frame, double reach, BeamRoots& roots);
  /// Gives the roots where the rays go in, for a `side` of 1, or come out, for -1. A cylinder has no slope.
  void (*cone)(const Beam& beam, LaneSet lanes, const Cone& cone, const TrimmedFace& face, int side, BeamRoots& roots);
  void (*patch)(const Beam& beam, LaneSet lanes, const SeenPatch& patch, BeamRoots& roots);
};

/// The nearest crossings that a beam's rays have had so far in one part.
struct BeamProbe {
  Beam beam;
  VectorLanes normal;
  const TrimmedFace* face[kBeamSize];
  LaneSet hit = 0, entering = 0;
  LaneSet in_doubt = 0;  ///< They came near an edge, and must be traced singly.
  BeamRoots roots;       ///< Room for the solvers.
  std::vector<Vec4> image;
  double rounding = 0;
  const Kernels* kernels = nullptr;

  /// In the part's coordinates, but with the world's t.
  Hit hit_of(int lane) const {
    const TrimmedFace& own = *face[lane];
    return {(beam.start[lane] + beam.t_max[lane]) * beam.scale[lane],
            normal[lane],
            {.body = own.body},
            own.id,
            ((entering >> lane) & 1) != 0};
  }
  /// Takes those of `roots` that are on the face, which is all of them unless it is `trimmed`.
  void take_roots(const TrimmedFace& own, bool trimmed);
  /// Takes what the solver of single lines found for one ray.
  void take(int lane, const Probe& probe);
};

}  // namespace tenon::trace
