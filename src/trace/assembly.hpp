// The tree of instances, prepared for rays, and one ray's way through it.
#pragma once

#include <optional>
#include <vector>

#include "trace/bvh.hpp"
#include "trace/part_tracer.hpp"

namespace tenon::trace {

/// An occurrence that a ray has still to visit.
struct Visit {
  Id<Part> part;
  std::uint64_t occurrence = 0;
  double entry = -kInfinity;           ///< The world's ray meets nothing of it before this.
  std::optional<Transform> into_part;  ///< None for one that is not moved, as most in a .g file are not.

  /// The visit to one of this part's members.
  Visit onward(const Visit& member, double member_entry) const {
    Visit visit{member.part, occurrence + member.occurrence, member_entry, into_part};
    if (member.into_part) visit.into_part = into_part ? *member.into_part * *into_part : *member.into_part;
    return visit;
  }

  void place(Site& site) const {
    site.occurrence = occurrence;
    site.part = part;
  }

  /// Takes all but the hit's t from the part's terms into the world's.
  void place(Hit& hit) const {
    place(hit.site);
    if (!into_part) return;
    const Transform& map = *into_part;  // normals go by the transpose of the inverse
    hit.normal = normalized({dot(map.x, hit.normal), dot(map.y, hit.normal), dot(map.z, hit.normal)});
  }
};

struct PreparedPart {
  std::optional<PartTracer> shape;
  /// What it places, as visits from it. A mere group gives way to its own members, so that one search finds them all.
  std::vector<Visit> members;
  std::vector<Box> member_boxes;
  Bvh member_index;
  /// How many occurrences after the part's own each instance's comes, and last the number under it all together.
  std::vector<std::uint64_t> offsets{1};
  Box box;
};

/// The world's ray in a part's coordinates, and the way back. Both arguments must outlive it.
class LocalRay {
 public:
  LocalRay(const Ray& world, const Visit& visit) : visit_(visit), ray_(&world) {
    if (!visit.into_part) return;
    const Vec3 direction = visit.into_part->vector(world.direction);
    const double stretch = length(direction);
    to_world_ = 1 / stretch;
    ray_ = &moved_.emplace(
        Ray{visit.into_part->point(world.origin), direction * to_world_, world.t_min * stretch, world.t_max * stretch});
  }
  LocalRay(Ray&& world, const Visit& visit) = delete;
  LocalRay(const LocalRay&) = delete;
  LocalRay& operator=(const LocalRay&) = delete;

  const Ray& ray() const { return *ray_; }
  double to_world(double t) const { return t * to_world_; }

  void to_world(Hit& hit) const {
    hit.t = to_world(hit.t);
    visit_.place(hit);
  }

  void to_world(Segment& segment) const {
    segment.in = to_world(segment.in);
    segment.out = to_world(segment.out);
    visit_.place(segment.site);
  }

 private:
  const Visit& visit_;
  const Ray* ray_;
  std::optional<Ray> moved_;
  double to_world_ = 1;
};

/// Rays here have unit directions.
struct Assembly {
  const Model& model;
  CsgStock stock;
  Table<Part, PreparedPart> parts;

  Assembly(const Model& source, const Kernels& kernels);

  Visit root() const { return {model.root()}; }

  /// Appends to the shot, and says whether its hits are still in order.
  bool add_to(Shot& shot, const Ray& ray) const;
  /// A hit in the ray's range, on one occurrence or below it.
  std::optional<Hit> one_hit(Ray ray, const Visit& from, PartTracer::Want want) const;
};

}  // namespace tenon::trace
