#include "heal/heal.hpp"
#include "mesh/tessellate.hpp"
#include "models.hpp"

namespace tenon::test {
namespace {

Model plate() { return healed_model(block(kPlate)); }

Model meshed(const Model& model, std::optional<double> chord = {}) {
  Report report;
  return mesh::tessellate(model, {chord}, report);
}

TEST(Compare, FindsEveryKindOfSurfaceTheSameAsItsSplinesAndItsMesh) {
  const Transform far = translation({1e6, -2e5, 3e4}) * rotation({}, {1, 2, 3}, 0.7);
  for (const Draft& draft : {drilled_block(kPlate, 0.5), cone(10, 0, 20), sphere(1), torus(1e5, 2e4), torus(2, 3),
                             pillow(kPlate, 9), ellipsoid({3, 2, 1})}) {
    const Model exact = healed_model(moved(draft, far));
    Report report;
    const Model splines =
        model_of_brep(heal::heal(moved(as_splines(draft), far), {.sequence = {{{RepairStep::Kind::sew}}}}, report));
    const Comparison with_splines = compared(exact, splines), with_mesh = compared(meshed(exact), exact);
    EXPECT_EQ(with_splines.verdict, Verdict::same) << told(with_splines);
    EXPECT_LT(with_splines.sides[0].largest->distance, with_splines.tolerance / 10);
    EXPECT_EQ(with_mesh.verdict, Verdict::same) << told(with_mesh);
    EXPECT_GT(with_mesh.sides[0].largest->distance, with_mesh.tolerance);
  }
}

TEST(Compare, CatchesAMissingMillimetreHole) {
  const Comparison result = compared(healed_model(drilled_block(kPlate, 0.5)), plate());
  EXPECT_EQ(result.verdict, Verdict::shapes_differ);
  ASSERT_FALSE(result.deviations.empty());
  const Deviation& worst = result.deviations[0];
  EXPECT_EQ(worst.side, 0);
  EXPECT_NEAR(worst.distance, kPlate.z / 2, 0.05);
  EXPECT_NEAR(distance(worst.place.point, kPlate / 2), 0.5, 0.01);
  EXPECT_NEAR(*result.sides[1].volume - *result.sides[0].volume, kPi / 4 * kPlate.z, 1e-3);
}

TEST(Compare, CatchesThatHoleAnywhereAndInAnyForm) {
  Dice dice(1);
  for (int i = 0; i < 4; ++i) {
    const Vec3 center{dice.between(1, 199), dice.between(1, 119), 0};
    for (const Model& whole : {plate(), meshed(plate()), drilled_tree({-50, 0, 0}, 1)}) {
      const Comparison result = compared(whole, drilled_tree(center, 0.5));
      ASSERT_FALSE(result.deviations.empty());
      EXPECT_NEAR(length(as_uv(result.deviations[0].place.point - center)), 0.5, 1e-6);
    }
  }
  EXPECT_TRUE(differs_in(compared(meshed(healed_model(drilled_block(kPlate, 0.5))), plate()), Aspect::surface));
}

TEST(Compare, CatchesAHoleInASheet) {
  Draft whole = block(kPlate), holed = drilled_block(kPlate, 0.5);
  whole.faces.resize(1);
  holed.faces.resize(1);
  for (const Model& second : {healed_model(holed), meshed(healed_model(holed), 0.01)}) {
    const Comparison result = compared(healed_model(whole), second);
    ASSERT_EQ(result.deviations.size(), 1);
    EXPECT_EQ(result.deviations[0].side, 0);
    EXPECT_LT(distance(result.deviations[0].place.point, {100, 60, 0}), 0.5);
    EXPECT_EQ(compared(healed_model(holed), second).verdict, Verdict::same);
  }
}

TEST(Compare, CatchesADroppedFillet) {
  const Comparison result = compared(filleted_plate(1), plate());
  EXPECT_EQ(result.verdict, Verdict::shapes_differ);
  EXPECT_NEAR(result.sides[0].largest->distance, 1 - std::sqrt(0.5), 2e-3);
  EXPECT_NEAR(result.sides[1].largest->distance, std::sqrt(2) - 1, 1e-9);
  EXPECT_EQ(as_uv(result.sides[1].largest->place.point), Uv{});
}

TEST(Compare, CatchesAFaceMovedByAHundredthOfAMillimetre) {
  const Model thicker = healed_model(block(kPlate + Vec3{0, 0, 0.01}));
  for (const Model& second : {thicker, meshed(thicker)}) {
    const Comparison result = compared(plate(), second);
    EXPECT_EQ(result.verdict, Verdict::shapes_differ);
    EXPECT_NEAR(result.deviations[0].distance, 0.01, 1e-9);
    EXPECT_EQ(compared(plate(), second, {.tolerance = 0.011}).verdict, Verdict::same);
    EXPECT_EQ(compared(plate(), second, {.tolerance = 0.009}).verdict, Verdict::shapes_differ);
  }
}

TEST(Compare, AllowsAFlatFaceNoChordThoughItsEdgesAreRound) {
  const Comparison result = compared(healed_model(cylinder(100, 30)), meshed(healed_model(cylinder(100, 30.01))));
  EXPECT_TRUE(differs_in(result, Aspect::surface));
}

TEST(Compare, CatchesAMirroredPart) {
  const Transform mirror{.x = {-1, 0, 0}, .origin = {kPlate.x, 0, 0}};
  Model mirrored = filleted_plate(5);
  mirrored.parts.add({{}, {{mirrored.root(), mirror}}});
  const Comparison result = compared(filleted_plate(5), mirrored);
  EXPECT_NEAR(*result.sides[0].volume, *result.sides[1].volume, 1e-3);
  EXPECT_NEAR(result.deviations[0].distance, 5 * (std::sqrt(2) - 1), 1e-6);
  EXPECT_TRUE(differs_in(result, Aspect::material));
}

TEST_F(SampleFiles, CompareCatchesInchesTakenForMillimetres) {
  const std::filesystem::path path = put("plate.igs", plate());
  const Comparison result = compare(load(path).document, load(path, {.millimetres_per_unit = 25.4}).document);
  EXPECT_NEAR(result.deviations[0].distance, 24.4 * length(kPlate), 1e-6);
  for (const Aspect aspect : {Aspect::surface, Aspect::volume, Aspect::area, Aspect::centroid, Aspect::material}) {
    EXPECT_TRUE(differs_in(result, aspect)) << to_string(aspect);
  }
  const Document in_inches = load(path, {.working_unit = LengthUnit::inch}).document;
  EXPECT_EQ(compare(load(path).document, in_inches).verdict, Verdict::same);
}

TEST(Compare, CatchesABulgeInASplineThatLeavesItsEdges) {
  const Comparison result = compared(healed_model(pillow(kPlate, 9)), healed_model(pillow(kPlate, 9.01)));
  ASSERT_FALSE(result.deviations.empty());
  EXPECT_NEAR(result.deviations[0].distance, 0.01, 5e-4);
}

TEST(Compare, TellsASolidFromItsFaces) {
  Brep hollow = healed(block(kPlate));
  hollow.bodies.begin()->solid = false;
  const Comparison result = compared(plate(), model_of_brep(hollow));
  EXPECT_TRUE(result.deviations.empty());
  EXPECT_TRUE(differs_in(result, Aspect::volume));
  EXPECT_TRUE(differs_in(result, Aspect::material));
}

TEST(Compare, TakesWiresAndPointsApartFromFaces) {
  const auto drawing = [](double radius, const Vec3& point) {
    return model_of_brep({.wires = {{{circular_arc({}, radius)}}}, .points = {{point}}});
  };
  EXPECT_EQ(compared(drawing(10, {}), meshed(drawing(10, {}))).verdict, Verdict::same);
  EXPECT_NEAR(compared(drawing(10, {}), drawing(10.01, {})).deviations.at(0).distance, 0.01, 1e-9);
  EXPECT_NEAR(compared(drawing(10, {}), drawing(10, {0, 0, 0.5})).deviations.at(0).distance, 0.5, 1e-9);

  Brep scribed = healed(block(kPlate));
  scribed.wires.push_back({{segment({10, 10, 0}, {20, 10, 0})}});
  const Comparison result = compared(model_of_brep(scribed), plate());
  ASSERT_EQ(result.differences.size(), 1);
  EXPECT_EQ(result.differences[0].aspect, Aspect::wires);
  EXPECT_FALSE(result.deviations[0].nearest);
}

TEST(Compare, FindsABooleanTheSameAsItsFaces) {
  const Model faces = healed_model(drilled_block(kPlate, 0.5));
  for (const Model& second : {faces, meshed(faces)}) {
    const Comparison result = compared(drilled_tree(kPlate / 2, 0.5), second);
    EXPECT_EQ(result.verdict, Verdict::same) << told(result);
    EXPECT_EQ(result.sides[0].faces, 7);
  }
  EXPECT_NEAR(compared(drilled_tree(kPlate / 2, 0.51), faces).deviations.at(0).distance, 0.01, 1e-4);
}

TEST(Compare, CatchesASmallChamferThatAHalfSpaceCuts) {
  const auto chamfered = [](double depth) {
    TreeMaker maker;
    const int body = maker.block({}, kPlate);
    maker.subtract(body, maker.add(csg::HalfSpace{}, placement(Frame::along({depth, 0, 0}, {1, 1, 1}))));
    return maker.model();
  };
  EXPECT_EQ(compared(chamfered(1), chamfered(1)).verdict, Verdict::same);
  EXPECT_NEAR(compared(chamfered(1), chamfered(1.1)).deviations.at(0).distance, 0.1 / std::sqrt(3), 0.015);
}

TEST(Compare, TakesASelectedLumpWithoutOneThatOnlyTouchesIt) {
  TreeMaker maker;
  const int large = maker.ball(2);
  maker.add(CsgNode{csg::Component{maker.unite(large, maker.ball(1, {3, 0, 0})), {1, 0, 0}}});
  const Comparison result = compared(maker.model(), healed_model(sphere(2)));
  EXPECT_EQ(result.verdict, Verdict::same) << told(result);
}

TEST(Compare, TakesEmptyDocuments) {
  EXPECT_EQ(compared(model_of({}), model_of({})).verdict, Verdict::same);
  EXPECT_EQ(compared(model_of({}), plate()).deviation_count, 6);
  EXPECT_THROW(compared(plate(), plate(), {.tolerance = -1}), Error);
}

TEST(Compare, GivesOneResultForAnyNumberOfThreads) {
  std::array<Comparison, 2> results;
  const Model first = healed_model(torus(20, 5)), second = meshed(healed_model(torus(20, 5.1)));
  for (const int i : {0, 1}) with_threads(1 + 3 * i, [&] { results[i] = compared(first, second); });
  EXPECT_EQ(told(results[0]), told(results[1]));
  EXPECT_EQ(results[0].sides[1].material, results[1].sides[1].material);
  ASSERT_GT(results[0].deviations.size(), 10);
  EXPECT_TRUE(std::ranges::equal(results[0].deviations, results[1].deviations, [](const auto& a, const auto& b) {
    return a.distance == b.distance && a.place.point == b.place.point;
  }));
}

}  // namespace
}  // namespace tenon::test
