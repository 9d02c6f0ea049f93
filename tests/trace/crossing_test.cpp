// Rays against single solids, above all the rays that tracers are known to get wrong.
#include "geom/fit.hpp"
#include "geom/transform.hpp"
#include "solids.hpp"
#include "support/shapes.hpp"
#include "trace/brep_tracer.hpp"

namespace tenon::test {
namespace {

using trace::Ray;
using trace::Scene;
using trace::Shot;

constexpr double kExact = 1e-9;
/// Splines without closed-form pcurves are followed to about this.
constexpr double kAtEdges = 1e-5;

Shot shot_of(const Scene& scene, const Ray& ray) {
  Shot shot;
  scene.shoot(ray, shot);
  return shot;
}

/// Each solid on its own surfaces, and on splines.
class EverySolid : public testing::TestWithParam<std::tuple<int, bool>> {
 protected:
  /// Vertices, and points along edges, seams included.
  std::vector<Vec3> edge_points() const {
    std::vector<Vec3> points;
    for (const Vertex& vertex : brep.vertices) points.push_back(vertex.point);
    for (const Edge& edge : brep.edges) {
      if (edge.is_pole()) continue;
      for (const double fraction : {0.25, 0.5, 0.61})
        points.push_back(point_at(brep.curves[edge.curve], edge.range.at(fraction)));
    }
    return points;
  }

  /// Through each point: along the axes and the diagonals, at random, and through every other point.
  std::vector<Ray> rays_through(const std::vector<Vec3>& points) {
    std::vector<Ray> rays;
    for (const Vec3& point : points) {
      for (int i = 0; i < 27; ++i) {
        const Vec3 step{i % 3 - 1.0, std::floor(i / 3.0) - 3 * std::floor(i / 9.0) - 1, std::floor(i / 9.0) - 1};
        rays.push_back(ray_through(point, step == Vec3{} ? dice.direction() : step));
        rays.push_back(ray_through(point, dice.direction()));
      }
      for (const Vec3& other : points) {
        if (distance(point, other) > 0.1) rays.push_back(ray_through(point, other - point));
      }
    }
    return rays;
  }

  const Solid solid =
      std::get<1>(GetParam()) ? squeezed(solids()[std::get<0>(GetParam())]) : solids()[std::get<0>(GetParam())];
  const Model model = healed_model(solid.draft);
  const Brep& brep = *model.parts[model.root()].brep();
  const Scene scene{model};
  Dice dice;
};

TEST_P(EverySolid, ObliqueRaysFindEveryCrossingAndItsNormal) {
  int hits = 0;
  for (int i = 0; i < 3000; ++i) {
    const Ray ray = ray_through(dice.point(3), dice.direction());
    const Shot shot = shot_of(scene, ray);
    ASSERT_TRUE(agrees(shot, ray, solid, shot.near_edge ? kAtEdges : kExact));
    for (const trace::Hit& hit : shot.hits) {
      const auto slope = [&](const Vec3& step) {
        const Vec3 point = ray.origin + ray.direction * hit.t;
        return solid.level(point + step * 1e-6) - solid.level(point - step * 1e-6);
      };
      ASSERT_LT(distance(hit.normal, normalized({slope({1, 0, 0}), slope({0, 1, 0}), slope({0, 0, 1})})), 1e-6);
      ++hits;
    }
  }
  EXPECT_GT(hits, 500);
}

TEST_P(EverySolid, RaysThroughEdgesVerticesSeamsAndPolesCountOnce) {
  for (const Ray& ray : rays_through(edge_points())) ASSERT_TRUE(agrees(shot_of(scene, ray), ray, solid, kAtEdges));
}

TEST_P(EverySolid, TangentRaysStayBalanced) {
  for (const Face& face : brep.faces) {
    for (int i = 0; i < 150; ++i) {
      const Uv uv = uv_box(brep, face).at(dice.between(0.01, 0.99), dice.between(0.01, 0.99));
      const SurfacePoint at = evaluate(face.surface, uv);
      const Vec3 tangent = i % 3 == 0 ? at.du : i % 3 == 1 ? at.dv : at.du * dice.between(-1, 1) + at.dv;
      const double lift = i % 2 == 0 ? 0 : std::pow(10.0, dice.between(-14, -4)) * dice.between(-1, 1);
      const Ray ray = ray_through(at.point + normal_at(face.surface, uv) * lift, tangent);
      ASSERT_TRUE(agrees(shot_of(scene, ray), ray, solid, kAtEdges));
    }
  }
}

TEST_P(EverySolid, GapsAndOverlapsDoNotLeak) {
  constexpr double kGap = 1e-3;
  const Model loose_model = model_of_brep(loosened(brep, kGap, dice));
  const Scene loose_scene(loose_model);
  for (Ray ray : rays_through(edge_points())) {
    ray.origin += dice.point(kGap);
    ASSERT_TRUE(agrees(shot_of(loose_scene, ray), ray, solid, 12 * kGap));
  }
}

TEST_P(EverySolid, SizeAndPositionDoNotMatter) {
  const Transform turn = rotation({}, {1, 2, 3}, 0.7);
  const Transform two_millimetres = scaling(0.3), hull = turn * scaling(3e4),
                  far = translation({1e6, -4e5, 2e5}) * turn;
  for (const Transform& map : {two_millimetres, hull, far}) {
    const Model moved_model = healed_model(moved(solid.draft, map));
    const Scene moved_scene(moved_model);
    const std::vector<Vec3> points = edge_points();
    for (std::size_t i = 0; i < 400; ++i) {
      const Ray own = ray_through(i % 2 == 0 ? points[i / 2 % points.size()] : dice.point(3), dice.direction());
      const Ray ray{map.point(own.origin), normalized(map.vector(own.direction))};
      ASSERT_TRUE(agrees(shot_of(moved_scene, ray), ray, solid, kAtEdges, inverse(map)));
    }
  }
}

TEST_P(EverySolid, FirstAndAnyHitAgreeWithAllHitsOverAnyRange) {
  const std::vector<Vec3> points = edge_points();
  for (std::size_t i = 0; i < 600; ++i) {
    Ray ray = ray_through(i % 3 == 0 ? points[i / 3 % points.size()] : dice.point(3), dice.direction());
    ray.t_min = dice.between(10, 18);
    ray.t_max = ray.t_min + dice.between(0, 8);
    const Shot shot = shot_of(scene, ray);
    const auto first = scene.first_hit(ray);
    ASSERT_EQ(first.has_value(), !shot.hits.empty());
    ASSERT_EQ(scene.any_hit(ray), !shot.hits.empty());
    if (first) ASSERT_NEAR(first->t, shot.hits[0].t, shot.near_edge ? 1e-7 : kExact);
  }
}

TEST_P(EverySolid, ARayLeavingTheSurfaceDoesNotHitItAgain) {  // no acne
  for (int i = 0; i < 500; ++i) {
    const Ray ray = ray_through(dice.point(3), dice.direction());
    if (const auto hit = scene.first_hit(ray)) {
      const Vec3 away = normalized(hit->normal + dice.direction() * 0.5);
      ASSERT_FALSE(scene.any_hit({ray.origin + ray.direction * hit->t, away, kExact, 1e-4}));
    }
  }
}

TEST_P(EverySolid, EveryInstructionSetGivesTheSameBits) {
  const Scene scalar(model, trace::offered_kernels().back());
  for (const trace::Kernels& kernels : trace::offered_kernels()) {
    const Scene other(model, kernels);
    for (int i = 0; i < 200; ++i) {
      const Ray ray = ray_through(dice.point(3), i % 4 == 0 ? Vec3{0, -1, 0} : dice.direction());
      const auto same = [](const auto& a, const auto& b) {
        return a.t == b.t && a.normal == b.normal && a.face == b.face;
      };
      ASSERT_TRUE(std::ranges::equal(shot_of(scalar, ray).hits, shot_of(other, ray).hits, same)) << kernels.name;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Trace, EverySolid, testing::Combine(testing::Range<int>(0, solids().size()), testing::Bool()));

TEST(Crossings, ACylinderSeenAlongItsAxisHasNoHalo) {
  for (const double width : {1.0, kSqueeze}) {
    const Model model = healed_model(width == 1 ? cylinder(1, 2) : squeezed({.draft = cylinder(1, 2)}).draft);
    const Scene scene(model);
    for (int step = 0; step < 64; ++step) {
      for (const double offset : {1e-2, 1e-4, 1e-6, -1e-6, -1e-4, -1e-2}) {
        const double angle = step * kTurn / 64;
        const Shot shot =
            shot_of(scene, {Vec3{std::cos(angle), width * std::sin(angle), -1} * (1 + offset), {0, 0, 1}});
        ASSERT_EQ(shot.hits.size(), offset < 0 ? 2U : 0U) << angle << ' ' << offset;
      }
    }
  }
}

TEST(Crossings, TouchingAnEdgeIsNoCrossing) {
  const Model model = healed_model(block({4, 3, 2}));
  const Scene scene(model);
  for (const Vec3& direction : {Vec3{1, 0, -1}, Vec3{-1, 0, 1}, Vec3{1, 1, -1}}) {
    for (const Vec3& target : {Vec3{0, 1, 0}, Vec3{4, 1, 2}, Vec3{0, 0, 0}}) {
      EXPECT_TRUE(shot_of(scene, ray_through(target, direction)).hits.empty());
    }
  }
}

TEST(Crossings, ARayMayStartAndEndInside) {
  const Model model = healed_model(torus(3, 1));
  const Shot shot = shot_of(Scene(model), {{-3, 0, 0}, {7, 0, 0}, 0, 5.5});
  ASSERT_EQ(shot.hits.size(), 2U);
  ASSERT_EQ(shot.segments.size(), 2U);
  EXPECT_EQ(shot.segments[0].in, 0);
  EXPECT_NEAR(shot.segments[0].out, 1, kExact);
  EXPECT_NEAR(shot.segments[1].in, 5, kExact);
  EXPECT_EQ(shot.segments[1].out, 5.5);
}

TEST(Crossings, ASheetGivesOneHitOnASharedEdgeAndNoSegment) {
  const Model model = healed_model({{box_face(Plane{}, {{0, 1}, {0, 1}}), box_face(Plane{}, {{1, 2}, {0, 1}})}});
  const Scene scene(model);
  Dice dice;
  for (int i = 0; i < 200; ++i) {
    const Shot shot = shot_of(scene, ray_through({1, dice.between(0.1, 0.9), 0}, dice.direction()));
    ASSERT_EQ(shot.hits.size(), 1U);
    EXPECT_TRUE(shot.segments.empty());
  }
}

TEST(Crossings, ARayAlongTwoFacesCrossesTheStepBetweenThem) {
  constexpr double kStep = 1e-4;
  const Model model = healed_model(
      {{box_face(Plane{}, {{0, 1}, {0, 1}}), box_face(Plane{{.origin = {0, 0, kStep}}}, {{1, 2}, {0, 1}})}});
  const Shot shot = shot_of(Scene(model), {{-1, 0.5, 0.4 * kStep}, {1, 0, 0}});
  ASSERT_EQ(shot.hits.size(), 1U);
  EXPECT_TRUE(shot.near_edge);
}

TEST(Crossings, AHelicalFaceIsMetInEveryTurn) {
  Brep brep;  // a band of height 1 that climbs 2 a turn, from the third turn to the sixth
  const Surface surface = Cylinder{{}, 1};
  const Vec3 corners[] = {{2 * kTurn, 0, 0}, {5 * kTurn, 6, 0}, {5 * kTurn, 7, 0}, {2 * kTurn, 1, 0}};
  for (const Vec3& corner : corners) brep.vertices.add({point_at(surface, as_uv(corner))});
  Loop loop;
  for (int i = 0; i < 4; ++i) {
    const Curve pcurve = segment(corners[i], corners[(i + 1) % 4]).curve;
    const auto on_surface = [&](double t) { return point_at(surface, as_uv(point_at(pcurve, t))); };
    const FittedCurve fitted = fit_curve(on_surface, std::vector{0.0, 0.1, 0.45, 1.0}, 1e-7);
    const Edge edge{brep.curves.add(fitted.curve), {0, 1}, Id<Vertex>(i), Id<Vertex>((i + 1) % 4), fitted.error};
    loop.push_back({brep.edges.add(edge), false, brep.curves.add(pcurve)});
  }
  brep.faces.add({surface, {loop}});
  const trace::BrepTracer tracer(brep);
  for (int i = 0; i < 16; ++i) {
    const double z = 0.25 + i * 0.5;  // at a quarter turn, the band starts at z = 0.5
    EXPECT_EQ(tracer.all_hits({{0, 0, z}, {0, 1, 0}}).size(), z < 6 && std::fmod(z + 1.5, 2) < 1 ? 1U : 0U) << z;
  }
}

TEST(Crossings, AShellNeedsNeitherBodyNorOrientation) {
  Brep brep = healed(drilled_block({4, 3, 2}, 1));
  brep.bodies = {};
  for (Face& face : brep.faces) face.reversed = !face.reversed;
  const trace::BrepTracer tracer(brep);
  const Vec3 inside{0.5, 0.4, 1}, in_hole{2, 1.5, 1};
  for (const Vertex& vertex : brep.vertices) {
    EXPECT_EQ(tracer.all_hits({inside, vertex.point - inside}).size() % 2, 1U);
    EXPECT_EQ(tracer.all_hits({in_hole, vertex.point - in_hole}).size() % 2, 0U);
  }
}

TEST(Crossings, TheFallbackClosesAGapThatNoToleranceAdmitsTo) {
  Brep brep = healed(block({4, 3, 2}));
  for (Face& face : brep.faces) {
    if (std::abs(frame_of(face.surface)->z.z) > 0.5) std::get<Plane>(face.surface).frame.origin.x += 0.1;
  }
  const Model model = model_of_brep(brep);
  const Shot shot = shot_of(Scene(model), ray_through({0.05, 1, 2}, {1, 0, -2}));
  EXPECT_TRUE(shot.odd);
  ASSERT_EQ(shot.segments.size(), 1U);
  EXPECT_NEAR(shot.segments[0].out - shot.segments[0].in, std::sqrt(5), 0.05);
}

}  // namespace
}  // namespace tenon::test
