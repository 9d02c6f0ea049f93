// What goes into the tracer, and what comes out.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/model.hpp"
#include "tenon/ray.hpp"

namespace tenon::trace {

using tenon::Ray;

/// The same ray with a unit direction, unless it has none or is not finite.
inline std::optional<Ray> with_unit_direction(const Ray& ray) {
  Vec3 direction = ray.direction;
  if (!std::isnormal(squared_length(direction))) {  // the square may have overflowed or vanished
    direction = direction / std::max({std::abs(direction.x), std::abs(direction.y), std::abs(direction.z)});
  }
  direction = direction * (1 / length(direction));
  if (!is_finite(ray.origin + direction)) return std::nullopt;
  return Ray{ray.origin, direction, ray.t_min, ray.t_max};
}

/// One body of one occurrence of a part. Scene turns it into a path and a colour.
struct Site {
  std::uint64_t occurrence = 0;  ///< Paths from the root are numbered parents first; the root is 0.
  Id<Part> part;
  Id<Body> body;

  friend constexpr auto operator<=>(const Site&, const Site&) = default;
};

/// A crossing of a face. A crossing on a shared edge belongs to one of its faces, and a mere touch is none.
struct Hit {
  double t = 0;
  Vec3 normal;  ///< The face's unit normal, outward on a solid, in the ray's coordinates.
  Site site;
  Id<Face> face;          ///< In the Brep of site.part; a patch of its mesh, or a face of an operand of its tree.
  bool entering = false;  ///< From the normal's side. Unlike the normal, this is reliable for a grazing ray too.
};

/// A stretch inside one solid, cut to the ray's range: a ray that starts inside has `in` equal to t_min.
struct Segment {
  double in = 0, out = 0;
  Site site;
};

/// Adds a hit on a body of the part at hand. It is filled in place: a temporary is written in narrow pieces and copied
/// in wide ones, and the processor stalls on each of those for longer than a plane takes to hit.
inline void append(std::vector<Hit>& hits, double t, const Vec3& normal, Id<Body> body, Id<Face> face, bool entering) {
  Hit& hit = hits.emplace_back();
  hit.t = t;
  hit.normal = normal;
  hit.site.body = body;
  hit.face = face;
  hit.entering = entering;
}

inline void append(std::vector<Segment>& segments, double in, double out, Id<Body> body) {
  Segment& segment = segments.emplace_back();
  segment.in = in;
  segment.out = out;
  segment.site.body = body;
}

/// Everything along one ray. Use one for many rays, and it stops allocating.
struct Shot {
  std::vector<Hit> hits;          ///< Sorted by t.
  std::vector<Segment> segments;  ///< Sorted by `in`.
  bool near_edge = false;         ///< It came within tolerance of an edge, which then decided who owns the crossing.
  bool odd = false;               ///< It entered and left some solid unequally often before the fallback mended that.
};

}  // namespace tenon::trace
