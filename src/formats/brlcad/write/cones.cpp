// The heights of the polygon's corners cut it into slabs. No sides cross within a slab, so in the order of their
// radii they pair off as the inner and the outer wall of a ring.
#include "brlcad/write/cones.hpp"

#include <algorithm>
#include <map>

#include "brlcad/trees.hpp"
#include "geom/transform.hpp"

namespace tenon::brlcad {
namespace {

using csg::Operation;

/// Heights and radii that differ by less than this share of the profile's size are equal.
constexpr double kRounding = 1e-10;

using Polygon = std::vector<Vec3>;

struct Wall {
  Vec3 low, high;

  double radius_at(double z) const { return Interval{low.x, high.x}.at(Interval{low.z, high.z}.fraction(z)); }
};

std::vector<Polygon> flattened(const csg::Profile& profile, double tolerance) {
  std::vector<Polygon> polygons;
  for (const std::vector<Arc>& loop : profile) {
    Polygon& corners = polygons.emplace_back();
    for (const Arc& arc : loop) {
      for (const double t : flatten(arc.curve, arc.range, tolerance)) corners.push_back(point_at(arc.curve, t));
      corners.pop_back();
    }
  }
  return polygons;
}

/// The distinct heights, ascending. Each corner is moved onto one, and onto the axis if it is that near.
std::vector<double> level(std::vector<Polygon>& polygons, double nothing) {
  std::vector<Vec3*> corners;
  for (Polygon& polygon : polygons) {
    for (Vec3& corner : polygon) corners.push_back(&corner);
  }
  std::ranges::sort(corners, {}, &Vec3::z);
  std::vector<double> heights;
  for (Vec3* corner : corners) {
    if (heights.empty() || corner->z > heights.back() + nothing) heights.push_back(corner->z);
    *corner = {corner->x > nothing ? corner->x : 0, 0, heights.back()};
  }
  return heights;
}

/// In the order of their lower ends.
std::vector<Wall> walls_of(const std::vector<Polygon>& polygons) {
  std::vector<Wall> walls;
  for (const Polygon& corners : polygons) {
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Vec3 &a = corners[i], &b = corners[(i + 1) % corners.size()];
      if (a.z != b.z) walls.push_back(a.z < b.z ? Wall{a, b} : Wall{b, a});
    }
  }
  std::ranges::stable_sort(walls, {}, [](const Wall& wall) { return wall.low.z; });
  return walls;
}

/// A ring between an inner and an outer wall.
struct Ring {
  const Wall *inner, *outer;
  Interval heights;
};

/// A ring goes on through as many slabs as its walls stay a pair.
std::vector<Ring> rings_between(const std::vector<Wall>& walls, const std::vector<double>& heights) {
  std::vector<Ring> rings;
  std::map<const Wall*, std::size_t> last_ring_of;
  std::vector<const Wall*> crossing;
  auto next = walls.begin();
  for (std::size_t i = 1; i < heights.size(); ++i) {
    const Interval slab{heights[i - 1], heights[i]};
    std::erase_if(crossing, [&](const Wall* wall) { return wall->high.z <= slab.min; });
    for (; next != walls.end() && next->low.z <= slab.min; ++next) crossing.push_back(&*next);
    std::ranges::stable_sort(crossing, {}, [&](const Wall* wall) { return wall->radius_at(slab.middle()); });
    for (std::size_t k = 0; k + 1 < crossing.size(); k += 2) {
      std::size_t& last = last_ring_of.try_emplace(crossing[k + 1], rings.size()).first->second;
      if (last < rings.size() && rings[last].inner == crossing[k] && rings[last].heights.max == slab.min) {
        rings[last].heights.max = slab.max;
      } else {
        last = rings.size();
        rings.push_back({crossing[k], crossing[k + 1], slab});
      }
    }
  }
  return rings;
}

/// What lies between the wall and the axis, unless that is nothing.
std::optional<int> add_cone(CsgTree& tree, const Wall& wall, Interval heights) {
  const csg::Frustum cone{heights.width(), wall.radius_at(heights.min), wall.radius_at(heights.max)};
  if (cone.base_radius + cone.top_radius == 0) return {};
  return add_node(tree, {cone, translation({0, 0, heights.min})});
}

}  // namespace

CsgTree stack_of_cones(const csg::Revolution& solid, double tolerance) {
  std::vector<Polygon> polygons = flattened(solid.profile, tolerance);
  Box box;
  for (const Polygon& polygon : polygons) {
    for (const Vec3& corner : polygon) box.add(corner);
  }
  const std::vector<double> heights = level(polygons, kRounding * box.diagonal());
  const std::vector<Wall> walls = walls_of(polygons);
  CsgTree tree;
  std::vector<int> rings;
  for (const Ring& ring : rings_between(walls, heights)) {
    const std::optional<int> outside = add_cone(tree, *ring.outer, ring.heights);
    if (!outside) continue;
    const std::optional<int> bore = add_cone(tree, *ring.inner, ring.heights);
    rings.push_back(bore ? add_boolean(tree, Operation::subtract, *outside, *bore) : *outside);
  }
  if (rings.empty()) return tree;
  const int whole = add_union(tree, std::move(rings));
  if (solid.angle >= kTurn * (1 - kRounding)) return tree;
  const bool narrow = solid.angle <= kPi;
  const csg::Hexahedron sector = sector_prism(narrow ? Interval{0, solid.angle} : Interval{solid.angle, kTurn},
                                              box.max.x, Interval{box.min.z, box.max.z}.padded(box.diagonal() / 10));
  add_boolean(tree, narrow ? Operation::intersect : Operation::subtract, whole, add_node(tree, {sector}));
  return tree;
}

bool is_straight(const csg::Profile& profile) {
  const auto is_line = [](const Arc& arc) {
    const auto* spline = std::get_if<NurbsCurve>(&arc.curve);
    return spline != nullptr ? spline->knots.degree == 1 : std::holds_alternative<Line>(arc.curve);
  };
  return std::ranges::all_of(profile, [&](const std::vector<Arc>& loop) { return std::ranges::all_of(loop, is_line); });
}

}  // namespace tenon::brlcad
