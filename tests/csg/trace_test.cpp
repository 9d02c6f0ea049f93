#include <gtest/gtest.h>

#include "heal/primitives.hpp"
#include "mesh/tessellate.hpp"
#include "support/shapes.hpp"
#include "trace/scene.hpp"
#include "trees.hpp"

namespace tenon::test {
namespace {

using trace::Scene;
using trace::Shot;

Shot shoot(const Scene& scene, const Ray& ray) {
  Shot shot;
  scene.shoot(ray, shot);
  return shot;
}

void expect_ends(const Scene& scene, const Ray& ray, const std::vector<double>& ends) {
  const Shot shot = shoot(scene, ray);
  ASSERT_EQ(2 * shot.segments.size(), ends.size());
  for (std::size_t i = 0; i < shot.segments.size(); ++i) {
    EXPECT_NEAR(shot.segments[i].in, ends[2 * i], 1e-7);
    EXPECT_NEAR(shot.segments[i].out, ends[2 * i + 1], 1e-7);
  }
}

/// Holds rays against the points that the tree holds, and returns how many hits there were.
int expect_agreement(const Scene& scene, const CsgTree& tree, Dice& dice, int rays) {
  constexpr double kBeside = 1e-6, kFar = 12;
  int hits = 0;
  for (int i = 0; i < rays; ++i) {
    const Vec3 target = dice.point(1.2), direction = normalized(dice.point(1));
    const Ray ray{target - direction * (kFar / 2), direction, i % 3 == 0 ? dice.between(5, 6) : 0,
                  i % 4 == 0 ? 6.5 : kFar};
    const Shot shot = shoot(scene, ray);
    for (const trace::Hit& hit : shot.hits) {
      EXPECT_EQ(holds(tree, ray.at(hit.t + kBeside)), hit.entering);
      EXPECT_NE(holds(tree, ray.at(hit.t - kBeside)), hit.entering);
      // A step along the tangent plane, a little above or below it, tells a wrong normal.
      const Vec3 along = ray.at(hit.t) + normalized(cross(hit.normal, dice.point(1))) * 1e-7;
      EXPECT_FALSE(holds(tree, along + hit.normal * 1e-8));
      EXPECT_TRUE(holds(tree, along - hit.normal * 1e-8));
      ++hits;
    }
    for (int k = 0; k < 20; ++k) {
      const double t = dice.between(std::max(ray.t_min, 3.0), std::min(ray.t_max, 9.0));
      const auto covers = [&](const trace::Segment& segment) { return segment.in < t && t < segment.out; };
      EXPECT_EQ(std::ranges::count_if(shot.segments, covers), holds(tree, ray.at(t)) ? 1 : 0);
    }
    EXPECT_EQ(scene.any_hit(ray), !shot.hits.empty());
    if (!shot.hits.empty()) EXPECT_EQ(scene.first_hit(ray)->t, shot.hits[0].t);
  }
  return hits;
}

TEST(CsgTrace, EachPrimitiveAndItsBoundaryAgreeWithItsPoints) {
  for (int seed = 0; seed < 12 * kPrimitiveKinds && !HasFailure(); ++seed) {
    SCOPED_TRACE(testing::Message() << "kind " << seed % kPrimitiveKinds << ", seed " << seed);
    Dice dice(seed);
    TreeMaker maker;
    const csg::Primitive primitive = some_primitive(seed % kPrimitiveKinds, dice);
    maker.add(primitive, seed % 2 == 0 ? dice.motion(0.3) : dice.distortion(0.3));
    const Model model = maker.model();
    EXPECT_GT(expect_agreement(Scene(model), maker.tree(), dice, 150), 0);
    if (std::holds_alternative<csg::HalfSpace>(primitive)) continue;
    ASSERT_NE(model.parts[model.root()].boundary(), nullptr);
    const Model faces = model_of({*model.parts[model.root()].boundary()});
    expect_agreement(Scene(faces), maker.tree(), dice, 50);
  }
}

TEST(CsgTrace, RandomTreesWithSharedSubtreesAgreeWithTheirPoints) {
  int hits = 0;
  for (int seed = 0; seed < 200 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    TreeMaker maker;
    std::vector<int> open;
    for (int i = 0; i < 2 + seed % 12; ++i) {
      const csg::Primitive primitive = some_primitive(dice.below(kPrimitiveKinds), dice);
      open.push_back(maker.add(primitive, dice.distortion(0.8)));
    }
    while (open.size() > 1) {
      const int taken = open.back();
      open.pop_back();
      int& other = open[dice.below(static_cast<int>(open.size()))];
      const int own = dice.below(5) == 0 ? maker.unite(taken, dice.below(taken + 1)) : taken;
      const auto operation = static_cast<csg::Operation>(dice.below(4) % 3);
      other = maker.add(
          CsgNode{dice.below(2) == 0 ? csg::Boolean{operation, own, other} : csg::Boolean{operation, other, own}});
      if (dice.below(4) == 0) maker.last().placement = dice.motion(0.2);
    }
    const Model model = maker.model();
    hits += expect_agreement(Scene(model), maker.tree(), dice, 60);
  }
  EXPECT_GT(hits, 5000);
}

/// Blocks on a whole-number grid share faces all the time, so every end of a stretch must be a real one.
TEST(CsgTrace, FlushBlocksLeaveNoSkinsOrCracksAtAnyScaleOrPlace) {
  for (int seed = 0; seed < 120 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    TreeMaker maker;
    const auto corner = [&] { return Vec3{1.0 * dice.below(3), 1.0 * dice.below(3), 1.0 * dice.below(3)}; };
    int solid = maker.block({}, {3, 3, 3});
    for (int i = 0; i < 10; ++i) {
      const Vec3 low = corner();
      const int block = maker.block(low, low + corner() + Vec3{1, 1, 1});
      solid = dice.below(2) == 0  ? maker.unite(solid, block)
              : dice.below(4) > 0 ? maker.subtract(solid, block)
                                  : maker.subtract(block, solid);
    }
    const double scale = std::pow(10.0, seed % 5 * 1.5 - 1);
    const Transform map = dice.motion(seed % 2 == 0 ? 0 : 1e5) * scaling(scale);
    const Model model = maker.model(map);
    const Scene scene(model);
    for (int i = 0; i < 100; ++i) {
      const Vec3 target = dice.point(2) + Vec3{2, 2, 2}, direction = normalized(dice.point(1));
      for (const trace::Hit& hit : shoot(scene, {map.point(target), map.vector(direction), -kInfinity}).hits) {
        EXPECT_EQ(holds(maker.tree(), target + direction * (hit.t / scale + 1e-5)), hit.entering);
        EXPECT_NE(holds(maker.tree(), target + direction * (hit.t / scale - 1e-5)), hit.entering);
      }
    }
  }
}

TEST(CsgTrace, ARayInASharedFaceIsInExactlyOneOfTheTwo) {
  for (int seed = 0; seed < 20; ++seed) {
    const Transform map = seed == 0 ? Transform{} : Dice(seed).motion(50);
    const Ray in_seam{map.point({-1, 0.5, 1}), map.x};
    TreeMaker stacked, touching, plugged;
    stacked.unite(stacked.block({}, {1, 1, 1}), stacked.block({0, 0, 1}, {1, 1, 2}));
    touching.intersect(touching.block({}, {1, 1, 1}), touching.block({0, 0, 1}, {1, 1, 2}));
    const csg::Frustum pin{2, 0.25, 0.25};
    const int drilled = plugged.subtract(plugged.block({-1, -1, 0}, {1, 1, 2}), plugged.add(pin));
    plugged.unite(drilled, plugged.add(pin, rotation({}, {0, 0, 1}, 1)));
    expect_ends(Scene(stacked.model(map)), in_seam, {1, 2});
    expect_ends(Scene(touching.model(map)), in_seam, {});
    expect_ends(Scene(plugged.model(map)), {map.point({0.25, 0, -1}), map.z}, {1, 3});
    expect_ends(Scene(plugged.model(map)), {map.point({-2, 0.1, 1}), map.x}, {1, 3});
  }
}

TEST(CsgTrace, AFoilIsNotTakenForASkin) {
  TreeMaker maker;
  maker.subtract(maker.block({}, {100, 100, 100}), maker.block({1, 1, 0.001}, {99, 99, 100}));
  expect_ends(Scene(maker.model()), {{50, 50, -1}, {0, 0, 1}}, {1, 1.001});
}

TEST(CsgTrace, ADeepSharedGraphCostsOnlyItsNodes) {
  TreeMaker maker;
  int solid = maker.block({}, {100, 1, 1});
  for (int i = 0; i < 60; ++i) {
    const int cut = maker.subtract(solid, maker.block({i + 0.0, -1, -1}, {i + 1.0, 2, 2}));
    solid = maker.intersect(maker.unite(solid, cut), cut);
  }
  expect_ends(Scene(maker.model()), {{0, 0.5, 0.5}, {1, 0, 0}}, {60, 100});
}

/// Each part is the last one united with a copy of it moved by `shift(level)`.
Model doubled(int levels, const std::function<Vec3(int)>& shift) {
  TreeMaker maker;
  maker.block({}, {1, 1, 1});
  Model model = maker.model();
  for (int level = 0; level < levels; ++level) {
    TreeMaker next;
    next.unite(next.add(CsgNode{model.root()}), next.add(CsgNode{model.root(), translation(shift(level))}));
    model.parts.add({next.tree()});
  }
  return model;
}

TEST(CsgTrace, SubtreesAreSharedAcrossParts) {
  expect_ends(Scene(doubled(40, [](int) { return Vec3{1, 0, 0}; })), {{-1, 0.5, 0.5}, {1, 0, 0}}, {1, 42});
}

TEST(CsgTrace, ATreeThatWouldFillTheMemoryIsRefused) {
  EXPECT_THROW(Scene(doubled(40, [](int level) { return Vec3{std::ldexp(2, level), 0, 0}; })), Error);
}

TEST(CsgTrace, AChainOfManyLeavesNeedsNoStack) {
  constexpr int kSide = 200;
  TreeMaker maker;
  int solid = maker.block({-1, -1, -1}, {kSide, kSide, 0});
  for (int i = 0; i < kSide * kSide; ++i) {
    const int ball = maker.ball(0.25, {1.0 * (i % kSide), std::floor(1.0 * i / kSide), 0});
    solid = i % 2 == 0 ? maker.subtract(solid, ball) : maker.unite(ball, solid);
  }
  const Model model = maker.model();
  const Scene scene(model);
  expect_ends(scene, {{10, 20, -2}, {0, 0, 1}}, {1, 1.75});
  expect_ends(scene, {{11, 20, -2}, {0, 0, 1}}, {1, 2.25});
  EXPECT_EQ(shoot(scene, {{-2, 20, 0.1}, {1, 0, 0}}).segments.size(), kSide / 2);
}

TEST(CsgTrace, BrepsMeshesAndGroupsAreOperandsAndKeepTheirColours) {
  constexpr Color kRed{1, 0, 0}, kGreen{0, 1, 0}, kBlue{0, 0, 1};
  Model parts;
  const Id<Part> drilled = parts.parts.add({drilled_block({4, 4, 4}, 1), {}, {.color = kRed}});
  const Id<Part> cube = parts.parts.add({mesh_block({0.25, 4, 4})});
  const Id<Part> pair = parts.parts.add({{}, {{cube, {}, {.color = kGreen}}, {cube, translation({3.75, 0, 0})}}});
  TreeMaker maker;
  maker.subtract(maker.add(CsgNode{drilled}), maker.add(CsgNode{pair}));
  maker.last().attributes.color = kBlue;
  Model model = maker.model({}, parts);
  model.parts.add({{}, {{model.root(), translation({1, 0, 0}), {"CUT"}}}});
  const Scene scene(model);
  const Ray ray{{0, 2, 2}, {1, 0, 0}};
  expect_ends(scene, ray, {1.25, 2, 4, 4.75});
  const Shot shot = shoot(scene, ray);
  ASSERT_EQ(shot.hits.size(), 4);
  EXPECT_EQ(scene.color_of(shot.hits[0]), kGreen);
  EXPECT_EQ(scene.color_of(shot.hits[1]), kRed);
  EXPECT_EQ(scene.color_of(shot.hits[3]), kBlue);
  EXPECT_EQ(shot.hits[0].normal, (Vec3{-1, 0, 0}));
  EXPECT_EQ(scene.path_of(shot.hits[0].site), "CUT");
}

/// A ring that is sawn through twice, with a ball loose in a hollow of the half that is chosen.
TEST(CsgTrace, ASelectedComponentIsOneLumpHoweverNarrowTheGap) {
  for (int seed = 0; seed < 4; ++seed) {
    Dice dice(seed);
    const Transform map = dice.motion(0.2);
    TreeMaker maker;
    const int sawn = maker.subtract(maker.add(csg::Ring{0.8, 0.35}), maker.block({-1e-4, -2, -2}, {1e-4, 2, 2}));
    const int hollow = maker.subtract(sawn, maker.ball(0.2, {0.8, 0, 0}));
    TreeMaker wanted = maker;
    wanted.intersect(hollow, wanted.block({0, -2, -2}, {2, 2, 2}));
    wanted.last().placement = map;
    const Vec3 point = seed % 2 == 0 ? Vec3{0.8, 0, 0.3} : Vec3{1.15, 0, 0};  // in it, or on it
    maker.add(CsgNode{csg::Component{maker.unite(hollow, maker.ball(0.199, {0.8, 0, 0})), point}});
    const Model model = maker.model(map);
    EXPECT_GT(expect_agreement(Scene(model), wanted.tree(), dice, 1500), 300);
  }
}

TEST(MeshTrace, RaysThroughCornersAndEdgesNeitherLeakNorCountTwice) {
  Report report;
  const Model model = model_of({mesh::tessellate(healed(sphere(1)), {.chord = 0.02}, report)});
  const auto& mesh = std::get<TriangleMesh>(model.parts[model.root()].shape);
  const Scene scene(model);
  Dice dice(1);
  for (const auto& [a, b, c] : mesh.triangles) {
    for (const Vec3& target : {mesh.points[a], (mesh.points[b] + mesh.points[c]) / 2}) {
      for (const Vec3& inside : {Vec3{}, dice.point(0.4)}) {
        const Shot shot = shoot(scene, {inside, target - inside});
        ASSERT_EQ(shot.hits.size(), 1);
        EXPECT_FALSE(shot.hits[0].entering || shot.odd);
        EXPECT_NEAR(shot.segments.at(0).out, distance(inside, target), 1e-12);
      }
    }
  }
}

TEST(MeshTrace, ExactTiesAndTouches) {
  const Model model = model_of({mesh_block({2, 2, 2})});
  const Scene scene(model);
  expect_ends(scene, {{1, 1, -1}, {0, 0, 1}}, {1, 3});
  expect_ends(scene, {{-1, -1, -1}, {1, 1, 1}}, {std::sqrt(3), 3 * std::sqrt(3)});
  EXPECT_TRUE(shoot(scene, {{-1, 1, 1}, {1, -1, 0}}).hits.empty());
  EXPECT_EQ(scene.first_hit({{1, 1, 5}, {0, 0, -1}})->face, Id<Face>(1));
}

}  // namespace
}  // namespace tenon::test
