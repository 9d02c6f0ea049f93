// Reading primitives, Boolean trees and solid assemblies.

#include <fmt/core.h>

#include "fixture.hpp"

namespace tenon::test {
namespace {

using Primitives = IgesFiles;
using Trees = IgesFiles;
using Assemblies = IgesFiles;

void expect_solid(const Loaded& loaded, double volume, const Vec3& centroid, const std::string& notes = "") {
  EXPECT_EQ(notes_of(loaded.report), notes);
  const Measures measures = measures_of(loaded);
  EXPECT_NEAR(measures.volume, volume, 1e-8 * volume);
  EXPECT_TRUE(near(measures.centroid.value(), centroid, 1e-7 * std::cbrt(volume)));
}

TEST_F(Primitives, HaveTheirSizesPositionsAndAxes) {
  const std::tuple<int, Numbers, double, Vec3> cases[] = {
      {150, {2, 4, 6}, 48, {1, 2, 3}},
      {150, {2, 4, 6, 10, 0, 0, 0, 1, 0, 1, 0, 0}, 48, {13, 1, 2}},
      {152, {3, 6, 2, 0, 0, 0, 5}, 18, {1, 2, 6}},
      {154, {4, 2, 1, 1, 1, 0, -1, 0}, 16 * kPi, {1, -1, 1}},
      {156, {4, 3}, 12 * kPi, {0, 0, 1}},
      {158, {3, 1, 2, 3}, 36 * kPi, {1, 2, 3}},
      {160, {5, 1, 0, 0, 7, 1, 0, 0}, 10 * kPi * kPi, {0, 0, 7}},
      {168, {3, 2, 1, 4, 0, 0, 0, 1, 0, 1, 0, 0}, 8 * kPi, {4, 0, 0}},
  };
  for (const auto& [type, parameters, volume, centroid] : cases) {
    SCOPED_TRACE(type);
    Sample sample;
    sample.add(type, parameters);
    expect_solid(loaded(sample), volume, centroid);

    Sample in_inches;
    in_inches.units = "1.,1,4HINCH";
    const Transform map = translation({1, 2, 3}) * rotation({}, {1, 1, 0}, 1);
    in_inches.add(type, parameters, {.matrix = in_inches.matrix(map)});
    expect_solid(loaded(in_inches), volume * std::pow(25.4, 3), map.point(centroid) * 25.4);
  }
}

TEST_F(Primitives, TheZAxisGivesWayToTheXAxis) {
  Sample sample;
  sample.add(150, {2, 4, 6, 0, 0, 0, 1, 0, 0, 0.3, 0, 1});
  expect_solid(loaded(sample), 48, {1, 2, 3}, "warning D1 iges-axes-squared");
}

TEST_F(Primitives, AnOpenProfileIsClosedAsItsFormSays) {
  for (const int form : {0, 1}) {
    Sample sample;
    const Pointer bend = sample.list(102, {sample.line({0, 1, 0}, {0, 4, 1}), sample.line({0, 1, 2}, {0, 4, 1})});
    sample.add(162, {bend}, {form});
    expect_solid(loaded(sample), form == 0 ? 14 * kPi : 12 * kPi, {0, 0, 1});
  }
}

TEST_F(Primitives, APartialTurnStartsAtTheProfileAndFollowsTheRightHand) {
  Sample sample;
  sample.add(162, {sample.line({0, 3, 0}, {2, 3, 0}), 0.25, 0, 0, 0, -1, 0, 0});
  expect_solid(loaded(sample), 4.5 * kPi, {1, 4 / kPi, -4 / kPi});
}

TEST_F(Primitives, AnExtrusionMayBeObliqueAndRunEitherWay) {
  Sample sample;
  sample.add(164, {sample.polygon({{1, 0, 0}, {1, 2, 0}, {1, 2, 4}, {1, 0, 4}}), 5, -0.6, 0.8, 0});
  expect_solid(loaded(sample), 24, {-0.5, 3, 2});
}

TEST_F(Primitives, AGapInAProfileIsClosedWithAWarning) {
  Sample sample;
  sample.add(164, {sample.circle({}, 3, {0, kPi}), 2});
  expect_solid(loaded(sample), 9 * kPi, {0, 4 / kPi, 1}, "warning D3 iges-profile-repaired");
}

TEST_F(Primitives, ABadOneCostsOnlyItself) {
  const std::pair<int, Numbers> cases[] = {
      {150, {1, 0, 1}},
      {150, {1, 1, 1, 0, 0, 0, 1, 0, 0, 1, 0, 0}},
      {154, {1, 1, 0, 0, 0, 0, 0, 0}},
      {158, {-1}},
      {162, {3, 1, 0, 0, 0, 0, 1, 0}},  // the circle crosses the axis
      {162, {3, 1, 9, 0, 0, 0, 0, 1}},  // and is not in a plane with this one
      {162, {3, 1.5, 9, 0, 0, 0, 1, 0}},
      {164, {3, 1, 1, 0, 0}},
      {164, {99, 1}},
  };
  for (const auto& [type, parameters] : cases) {
    Sample sample;
    ball(sample, 1, 50);
    sample.circle({}, 2, {0, 0}, {.status = "00010000"});
    sample.add(type, parameters);
    expect_solid(loaded(sample), 4 * kPi / 3, {50, 0, 0}, "error D5 iges-bad-entity");
  }
}

TEST_F(Trees, AreReadInPostfixOrderUnderTheirMatrices) {
  Sample sample;
  const Pointer a = ball(sample, 5), b = ball(sample, 1, -2), c = ball(sample, 1, 2), d = ball(sample, 6, 2);
  const Pointer inner = sample.add(180, {5, -a, -b, -c, 1, 3}, {.matrix = sample.matrix(translation({0.5, 0, 0}))});
  sample.add(180, {3, -inner, -d, 2}, {.matrix = sample.matrix(translation({10, 0, 0}))});
  const Loaded result = loaded(sample);
  EXPECT_EQ(notes_of(result.report), "");
  EXPECT_EQ(material_along_x(result), "6 7.5 9.5 11.5 13.5 15.5");
  EXPECT_EQ(model_in(result).parts.size(), 2);
}

TEST_F(Trees, TakeBrepsAndInstancesAsOperands) {
  Sample sample;
  const Pointer brep = sample.add(186, {sample.block_shell({-5, -5, -5}, {5, 5, 5}), 1, 0});
  const Pointer hole = ball(sample, 1);
  const Pointer moved = sample.add(430, {hole}, {.matrix = sample.matrix(translation({3, 0, 0}))});
  sample.add(180, {5, -brep, -hole, 3, -moved, 3}, {1});
  EXPECT_EQ(material_along_x(loaded(sample)), "-5 -1 1 2 4 5");
}

TEST_F(Trees, SelectAComponent) {
  Sample sample;
  const Pointer pair = sample.add(180, {3, -ball(sample, 1), -ball(sample, 2, 10), 1});
  sample.add(182, {pair, 11, 0, 0}, {.matrix = sample.matrix(translation({100, 0, 0}))});
  EXPECT_EQ(material_along_x(loaded(sample)), "108 112");
}

TEST_F(Trees, ASharedSubtreeIsReadOnce) {
  Sample sample;
  Pointer tree = ball(sample, 1);
  for (int level = 0; level < 100; ++level) tree = sample.add(180, {3, -tree, -tree, 1});
  const Model one_user = sample.read().model;
  ASSERT_EQ(one_user.parts.size(), 2);
  EXPECT_EQ(std::get<CsgTree>(one_user.parts[Id<Part>(0)].shape).nodes.size(), 101);

  for (int user = 0; user < 3; ++user) sample.add(180, {3, -ball(sample, 2), -tree, 3});
  const Model three_users = sample.read().model;
  ASSERT_EQ(three_users.parts.size(), 5);
  EXPECT_EQ(placement_counts(three_users)[Id<Part>(0)], 0);
}

TEST_F(Trees, DepthNeedsNoStack) {
  constexpr int kDepth = 30'000;
  Sample sample;
  const Pointer leaf = ball(sample, 1);
  Pointer top = leaf;
  for (int level = 0; level < kDepth; ++level) top = sample.add(180, {3, -leaf, -top, 1}, {.label = "step"});
  for (int level = 0; level < kDepth; ++level) top = sample.add(184, {1, top, 0});
  const Loaded result = load(put("deep.igs", sample), {.limits = {.nesting = kDepth + 1}});
  EXPECT_EQ(model_in(result).parts.size(), kDepth + 2);
  save(result.document, folder / "copy.igs");
  EXPECT_EQ(census("copy.igs", {158, 180, 184}), fmt::format("158:1 180:{0} 184:{0}", kDepth));
}

TEST_F(Trees, AMalformedOneIsLeftOut) {
  for (const Numbers& terms : {Numbers{3, -1, 1, -1}, {2, -1, -1}, {3, -1, -1, 4}, {3, -1, -77, 1}, {3, -1, -3, 1}}) {
    Sample sample;
    ball(sample, 1);
    sample.line({}, {1, 0, 0});
    sample.add(180, terms);
    EXPECT_EQ(sample.read().notes(), "error D5 iges-bad-entity");
  }
}

TEST_F(Trees, ABadOrCircularOperandCountsAsEmpty) {
  Sample bad;
  bad.add(180, {3, -ball(bad, 2), -ball(bad, 0), 3});
  Sample circular;
  const Pointer loop = circular.add(180, {3, -ball(circular, 2), -3, 1});
  circular.add(430, {loop});
  for (const Sample& sample : {bad, circular}) {
    const Loaded result = loaded(sample);
    EXPECT_EQ(notes_of(result.report), "error D3 iges-bad-entity");
    EXPECT_EQ(material_along_x(result), "-2 2");
  }
}

TEST_F(Assemblies, NameOneSolidDifferentlyInEachPlace) {
  for (const bool as_brep : {false, true}) {
    Sample sample;
    const Pointer solid =
        as_brep ? sample.add(186, {sample.block_shell({-1, -1, -1}, {1, 1, 1}), 1, 0}) : ball(sample, 1);
    const Pointer left = sample.add(430, {solid, 0, 1, sample.add_text(406, "1,4HLEFT", {15})});
    const Pointer right = sample.add(430, {solid, 0, 1, sample.add_text(406, "1,5HRIGHT", {15})},
                                     {.matrix = sample.matrix(translation({0, -5, 0}))});
    sample.add(184, {2, left, right, 0, sample.matrix(rotation({}, {0, 0, 1}, kPi / 2))},
               {as_brep ? 2 : 0, sample.matrix(translation({10, 0, 0})), "00000000", 0, 0, "CART"});
    const Loaded result = loaded(sample);
    EXPECT_EQ(notes_of(result.report), "");
    EXPECT_EQ(paths_in(model_in(result)), "CART CART/LEFT CART/RIGHT");
    EXPECT_EQ(material_along_x(result), "9 11 14 16");
    EXPECT_EQ(model_in(result).parts.size(), 3);
  }
}

TEST_F(Assemblies, Forms10To12NameTheirItems) {
  for (const int form : {10, 11, 12}) {
    Sample sample;
    ball(sample, 1, 0, {.label = "BALL"});
    sample.add_text(406, "1,4HPAIR", {15});
    sample.add_text(184, "2,1,1,0,0,3HONE,,0,1,3", {form});
    EXPECT_EQ(paths_in(sample.read().model), "PAIR PAIR/ONE PAIR/BALL");
  }
}

TEST_F(Assemblies, TakeSubfigureInstancesAsItemsAndLoseOnlyABadItem) {
  Sample sample;
  ball(sample, 1);
  const Pointer instance = sample.add(408, {sample.add_text(308, "0,1HS,1,1"), 5, 0, 0, 2});
  sample.add(184, {2, 99, instance, 0, sample.matrix(translation({1, 0, 0}))});
  const Loaded result = loaded(sample);
  EXPECT_EQ(notes_of(result.report), "error D9 iges-bad-entity");
  EXPECT_EQ(material_along_x(result), "4 8");
}

TEST_F(Assemblies, AMillionInstancesStayTheirDefinitions) {
  Sample sample;
  Pointer level = sample.add(150, {1, 1, 1});
  for (int depth = 0; depth < 6; ++depth) {
    Numbers items(11, level);
    items[0] = 10;
    for (int i = 0; i < 10; ++i) items.push_back(sample.matrix(translation({i * std::pow(10, depth), 0, 0})));
    level = sample.add(184, items);
  }
  save(loaded(sample).document, folder / "copy.igs");
  EXPECT_EQ(census("copy.igs", {150, 184, 430}), "150:1 184:6 430:0");
  const Loaded copy = load(folder / "copy.igs");
  EXPECT_EQ(model_in(copy).parts.size(), 8);
  EXPECT_NEAR(measures_of(copy).volume, 1e6, 1e-3);
}

TEST_F(Assemblies, BrlCadGroupsAreAssembliesWithoutAirAndLoseNoRegion) {
  Sample sample;
  sample.add_text(322, "28HBRL-CAD attribute definition,5001,0");
  const auto combination = [&](Numbers terms, int region, int air, const std::string& name) {
    const std::string status = name == "boat" ? "00000000" : "00010000";
    const Pointer table = sample.add_text(422, fmt::format(",,{},1000,{},1,100,0,0", region, air), {.structure = -1});
    terms.insert(terms.end(), {0, 1, table});
    return sample.add(180, terms, {.status = status, .label = name});
  };
  const Pointer inside = ball(sample, 2);
  const Pointer hull = combination({3, -ball(sample, 3), -inside, 3}, 1, 0, "hull");
  const Pointer cabin = combination({1, -inside}, 1, 2, "cabin");
  combination({3, -hull, -cabin, 1}, 0, 0, "boat");
  combination({3, -ball(sample, 1, 9), -inside, 3}, 1, 0, "orphan");
  combination({3, -ball(sample, 1, 20), -inside, 1}, 0, 0, "cutter");
  const Loaded result = loaded(sample);
  EXPECT_EQ(paths_in(model_in(result)), "boat boat/hull orphan");
  EXPECT_EQ(notes_of(result.report), "warning iges-flags-overruled; warning iges-not-translated");
  EXPECT_EQ(material_along_x(result), "-3 -2 2 3 8 10");
}

}  // namespace
}  // namespace tenon::test
