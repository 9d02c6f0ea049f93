// Instances, batches, and the region that classifies roots.
#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "model/face_region.hpp"
#include "solids.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

using trace::Ray;
using trace::Scene;
using trace::Shot;

constexpr Color kRed{1, 0, 0}, kGreen{0, 1, 0};

TEST(Scene, PlacementsMayShearAndMirror) {
  const Transform inner{{-2, 0.3, 0}, {0, 1, 0.5}, {0.2, 0, 0.7}, {5, 6, 7}}, outer = rotation({1, 0, 0}, {1, 1, 0}, 1);
  const Transform map = outer * inner;
  Dice dice;
  for (const Solid& solid : solids()) {
    Model model = healed_model(solid.draft);
    const Model plain = model;
    for (const Transform& placement : {inner, outer}) model.parts.add({.instances = {{model.root(), placement}}});
    const Scene scene(model), plain_scene(plain);
    Shot shot;
    for (int i = 0; i < 200; ++i) {
      const Ray own = ray_through(dice.point(3), dice.direction());
      const Ray ray{map.point(own.origin), normalized(map.vector(own.direction))};
      scene.shoot(ray, shot);
      ASSERT_TRUE(agrees(shot, ray, solid, 1e-8, inverse(map)));
      if (shot.hits.empty()) continue;
      EXPECT_LT(distance(shot.hits[0].normal, transformed_normal(map, plain_scene.first_hit(own)->normal)), 1e-6);
      EXPECT_EQ(scene.first_hit(ray)->t, shot.hits[0].t);
    }
  }
}

/// 10^levels unit blocks at a pitch of 2, in rows of ten along x, y and z in turn.
Model lattice(int levels) {
  Model model = healed_model(block({1, 1, 1}));
  for (int level = 0; level < levels; ++level) {
    Part row;
    for (int i = 0; i < 10; ++i) {
      Vec3 offset;
      offset[level % 3] = 2 * i * std::pow(10, level / 3);
      row.instances.push_back({model.root(), translation(offset), {.name = std::to_string(i)}});
    }
    model.parts.add(row);
  }
  return model;
}

TEST(Scene, ABillionInstancesAreNeverFlattened) {
  const Model model = lattice(9);
  const Scene scene(model);
  const Ray ray{{-1, 2 * 123 + 0.5, 2 * 456 + 0.5}, {1, 0, 0}};
  Shot shot;
  scene.shoot(ray, shot);
  ASSERT_EQ(shot.segments.size(), 1000U);
  for (int i = 0; i < 1000; ++i) ASSERT_NEAR(shot.segments[i].in, 1 + 2 * i, 1e-9);
  EXPECT_EQ(scene.path_of(shot.segments[789].site), "4/1/7/5/2/8/6/3/9");
  EXPECT_EQ(scene.instances_to(shot.hits[0].site).size(), 9U);
  EXPECT_EQ(scene.first_hit({ray.origin, ray.direction, 100.5})->site, shot.segments[50].site);
  EXPECT_FALSE(scene.any_hit({ray.origin, ray.direction, 100.1, 100.9}));
}

TEST(Scene, MorePathsThanCanBeNumberedAreRefused) { EXPECT_THROW(Scene{lattice(20)}, Error); }

TEST(Scene, TheNearestColourWins) {
  Model model = healed_model(block({1, 1, 1}));
  model.parts.add({.instances = {{model.root(), {}, {.name = "LEFT", .color = kRed}},
                                 {model.root(), translation({1, 0, 0}), {.name = "RIGHT"}}},
                   .attributes = {.color = kGreen}});
  const Scene scene(model);
  Shot shot;
  scene.shoot({{-1, 0.5, 0.5}, {1, 0, 0}}, shot);
  ASSERT_EQ(shot.hits.size(), 4U);
  EXPECT_EQ(scene.color_of(shot.hits[1]), kRed);  // the blocks touch, and one is left before the other is entered
  EXPECT_EQ(scene.color_of(shot.hits[2]), kGreen);
  EXPECT_EQ(scene.path_of(shot.segments[1].site), "RIGHT");
}

TEST(Scene, AVoidSplitsASegment) {
  const Model model = healed_model(together(sphere(3), sphere(1)));
  Shot shot;
  Scene(model).shoot({{-5, 0, 0}, {1, 0, 0}}, shot);
  ASSERT_EQ(shot.segments.size(), 2U);
  EXPECT_NEAR(shot.segments[0].out, 4, 1e-12);
  EXPECT_NEAR(shot.segments[1].in, 6, 1e-12);
}

TEST(Scene, EmptyModelsAndMeaninglessRaysMeetNothing) {
  const Model empty = model_of({}), ball = healed_model(sphere(1));
  EXPECT_FALSE(Scene(empty).any_hit({{}, {1, 0, 0}}));
  const Scene scene(ball);
  EXPECT_FALSE(scene.any_hit({{}, {}}));
  EXPECT_FALSE(scene.any_hit({{std::nan(""), 0, 0}, {1, 0, 0}}));
  EXPECT_FALSE(scene.any_hit({{}, {kInfinity, 0, 0}}));
  for (const double size : {1e-200, 1e200}) EXPECT_NEAR(scene.first_hit({{}, {size, size, 0}})->t, 1, 1e-12);
}

TEST(Scene, BatchesMatchSingleRaysOnAnyNumberOfThreads) {
  const Model model = healed_model(together(pillow({4, 3, 2}, 1), moved(torus(3, 1), translation({0, 0, -2}))));
  Dice dice;
  std::vector<Ray> rays(2000);
  for (Ray& ray : rays) ray = ray_through(dice.point(3), dice.direction());
  const Scene single(model);
  for (const int threads : {1, 2, 8}) {
    with_threads(threads, [&] {
      const Scene scene(model);
      std::vector<Shot> shots(rays.size());
      scene.shoot(rays, [&](std::size_t i, const Shot& shot) { shots[i] = shot; });
      const auto firsts = scene.first_hits(rays);
      const auto blocked = scene.any_hits(rays);
      Shot wanted;
      for (std::size_t i = 0; i < rays.size(); ++i) {
        single.shoot(rays[i], wanted);
        ASSERT_TRUE(std::ranges::equal(shots[i].hits, wanted.hits, {}, &trace::Hit::t, &trace::Hit::t));
        ASSERT_EQ(blocked[i] != 0, !wanted.hits.empty());
        ASSERT_EQ(firsts[i] ? firsts[i]->t : 0, wanted.hits.empty() ? 0 : wanted.hits[0].t);
      }
    });
  }
}

/// A rectangle with a round hole of radius 1 at (2, 1.5).
class Washer : public testing::Test {
 protected:
  static Brep make() {
    DraftFace face = box_face(Plane{}, {{0, 4}, {0, 3}});
    face.loops.push_back(loop_of({circular_arc({{2, 1.5, 0}}, 1)}));
    return healed({{face}});
  }
  static Uv about_hole(double angle, double radius) {
    return Uv{2, 1.5} + Uv{std::cos(angle), std::sin(angle)} * radius;
  }

  const Brep brep = make();
  const FaceRegion region{brep, brep.faces[Id<Face>(0)]};
};

TEST_F(Washer, PointsAreJudgedByTheCurveAndNotItsChords) {
  for (int i = 0; i < 720; ++i) {
    for (const double offset : {0.3, 1e-3, 1e-6, 1e-11}) {
      ASSERT_TRUE(region.contains(about_hole(i * kTurn / 720, 1 + offset)));
      ASSERT_FALSE(region.contains(about_hole(i * kTurn / 720, 1 - offset)));
    }
  }
  EXPECT_FALSE(region.contains({-1e-11, 1}));
  EXPECT_TRUE(region.contains({1e-11, 1}));
}

TEST_F(Washer, NearnessIsCertainWithinTheReachAndAbsentWellBeyondIt) {
  for (int i = 0; i < 360; ++i) {
    for (const double reach : {1e-1, -1e-4, 1e-8}) {
      const Uv box{std::abs(reach), std::abs(reach)};
      ASSERT_TRUE(region.locate(about_hole(i * kTurn / 360, 1 + 0.99 * reach), box).near_boundary);
      ASSERT_FALSE(region.locate(about_hole(i * kTurn / 360, 1 + 3 * reach), box).near_boundary);
    }
  }
}

TEST_F(Washer, BoxesAreInsideOutsideOrOnTheBoundary) {
  using enum FaceRegion::Cover;
  EXPECT_EQ(region.cover({{0.1, 0.8}, {0.1, 2.9}}), inside);
  EXPECT_EQ(region.cover({{1.5, 2.5}, {1, 2}}), outside);
  EXPECT_EQ(region.cover({{5, 6}, {1, 2}}), outside);
  EXPECT_EQ(region.cover({{0.5, 3.5}, {0.2, 2.8}}), boundary);
  EXPECT_EQ(region.cover({{0, 0.5}, {1, 2}}), boundary);
  EXPECT_EQ(region.cover({{-9, 9}, {-9, 9}}), boundary);
}

}  // namespace
}  // namespace tenon::test
