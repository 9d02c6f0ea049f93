#include "solids.hpp"

#include "geom/transform.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

double from_axis(const Vec3& p) { return std::hypot(p.x, p.y); }

double block_level(const Vec3& p) { return std::max({-p.x, p.x - 4, -p.y, p.y - 3, -p.z, p.z - 2}); }

double pillow_level(const Vec3& p) {
  const double s = p.x / 4, t = p.y / 3;
  return std::max({-p.x, p.x - 4, -p.y, p.y - 3, -p.z, p.z - 2 - 16 * s * (1 - s) * t * (1 - t)});
}

Solid torus_solid(const std::string& name, double major, double minor) {
  return {name, torus(major, minor), [=](const Vec3& p) { return std::hypot(from_axis(p) - major, p.z) - minor; }};
}

testing::AssertionResult failure(const trace::Shot& shot, const trace::Ray& ray, const Solid& solid, const char* what) {
  testing::Message text;
  text << solid.name << ": " << what << "; ray";
  for (const Vec3& v : {ray.origin, ray.direction}) text << ' ' << v.x << ' ' << v.y << ' ' << v.z;
  for (const trace::Hit& hit : shot.hits)
    text << (hit.entering ? "; in " : "; out ") << hit.t << " #" << hit.face.index;
  return testing::AssertionFailure(text);
}

}  // namespace

std::vector<Solid> solids() {
  return {
      {"block", block({4, 3, 2}), block_level},
      {"cylinder", cylinder(2, 5),
       [](const Vec3& p) {
         return std::max({from_axis(p) - 2, -p.z, p.z - 5});
       }},
      {"cone", cone(2, 0, 4), [](const Vec3& p) { return std::max(from_axis(p) - 2 + p.z / 2, -p.z); }},
      {"frustum", cone(1, 3, 2),
       [](const Vec3& p) {
         return std::max({from_axis(p) - 1 - p.z, -p.z, p.z - 2});
       }},
      {"sphere", sphere(3), [](const Vec3& p) { return length(p) - 3; }},
      torus_solid("ring", 3, 1),
      torus_solid("apple", 1, 2),
      torus_solid("lemon", -1, 3),
      {"drilled block", drilled_block({4, 3, 2}, 1),
       [](const Vec3& p) { return std::max(block_level(p), 1 - std::hypot(p.x - 2, p.y - 1.5)); }},
      {"pillow", pillow({4, 3, 2}, 1), pillow_level},
      {"ellipsoid", ellipsoid({4, 3, 2}),
       [](const Vec3& p) {
         return 2 * (length({p.x / 4, p.y / 3, p.z / 2}) - 1);
       }},
  };
}

Solid squeezed(const Solid& solid) {
  return {"squeezed " + solid.name, moved(as_splines(solid.draft), {.y = {0, kSqueeze, 0}}),
          [level = solid.level](const Vec3& p) {
            return level({p.x, p.y / kSqueeze, p.z});
          }};
}

Model model_of_brep(Brep brep) { return model_of({.shape = std::move(brep)}); }

testing::AssertionResult agrees(const trace::Shot& shot, const trace::Ray& ray, const Solid& solid, double slack,
                                const Transform& to_solid) {
  const auto level_at = [&](double t) { return solid.level(to_solid.point(ray.origin + ray.direction * t)); };
  if (shot.odd) return failure(shot, ray, solid, "it needed the fallback");
  if (shot.hits.size() != 2 * shot.segments.size()) return failure(shot, ray, solid, "hits and segments differ");
  for (std::size_t i = 0; i < shot.hits.size(); ++i) {
    const trace::Segment& segment = shot.segments[i / 2];
    if (shot.hits[i].entering != (i % 2 == 0) || shot.hits[i].t != (i % 2 == 0 ? segment.in : segment.out)) {
      return failure(shot, ray, solid, "hits do not alternate");
    }
    if (std::abs(level_at(shot.hits[i].t)) > slack) return failure(shot, ray, solid, "a hit is off the surface");
  }
  constexpr int kSamples = 40;
  const double reach = 4 * kSolidRadius / length(to_solid.vector(ray.direction));
  for (int i = 0; i < kSamples; ++i) {
    const double t = reach * (i + 0.5) / kSamples, level = level_at(t);
    const bool inside = std::ranges::any_of(shot.segments, [&](const auto& s) { return s.in <= t && t <= s.out; });
    if (std::abs(level) > slack && inside != (level < 0)) return failure(shot, ray, solid, "a segment is wrong");
  }
  return testing::AssertionSuccess();
}

Brep loosened(Brep brep, double gap, Dice& dice) {
  for (Face& face : brep.faces) face.surface = transformed(face.surface, translation(dice.direction() * gap)).surface;
  for (Edge& edge : brep.edges) edge.tolerance += gap;
  for (Vertex& vertex : brep.vertices) vertex.tolerance += gap;
  return brep;
}

}  // namespace tenon::test
