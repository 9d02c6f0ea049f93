#include "analyze/measure.hpp"

#include <gtest/gtest.h>

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "model/bounds.hpp"
#include "sheets.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

using analyze::measure;

constexpr double kExact = 1e-9;

struct Truth {
  double area, volume;
  Vec3 centroid;
  Vec3 inertia;  ///< The diagonal; the rest is zero.
  Box box;
};

void expect_box(const Box& box, const Box& wanted) {
  EXPECT_LE(distance(box.min, wanted.min), kExact * wanted.diagonal());
  EXPECT_LE(distance(box.max, wanted.max), kExact * wanted.diagonal());
}

void expect_truth(const Measures& got, const Truth& truth) {
  EXPECT_NEAR(got.area, truth.area, kExact * truth.area);
  EXPECT_NEAR(got.volume, truth.volume, kExact * truth.volume);
  EXPECT_LE(distance(got.centroid.value(), truth.centroid), kExact * truth.box.diagonal());
  const Inertia& inertia = got.inertia;
  EXPECT_LE(distance({inertia.xx, inertia.yy, inertia.zz}, truth.inertia), kExact * length(truth.inertia));
  EXPECT_LE(length(Vec3{inertia.xy, inertia.yz, inertia.zx}), kExact * length(truth.inertia));
  expect_box(got.box, truth.box);
  EXPECT_LE(std::abs(got.area - truth.area), got.errors.area + 1e-14 * truth.area);
  EXPECT_LE(std::abs(got.volume - truth.volume), got.errors.volume + 1e-14 * truth.volume);
}

/// As analytic faces and as splines, at the origin and a kilometre from it.
void expect_solid(const Draft& draft, const Truth& truth) {
  for (const Draft& form : {draft, as_splines(draft)}) {
    for (const Vec3& offset : {Vec3{}, Vec3{1e6, -5e5, 2e5}}) {
      SCOPED_TRACE(offset.x);
      const Measures got = measure(healed_model(moved(form, translation(offset)))).total;
      EXPECT_EQ(got.counts, (Counts{.faces = draft.faces.size(), .solids = 1}));
      const Box box{truth.box.min + offset, truth.box.max + offset};
      expect_truth(got, {truth.area, truth.volume, truth.centroid + offset, truth.inertia, box});
    }
  }
}

Truth block_truth(const Vec3& size) {
  const auto [a, b, c] = size;
  return {2 * (a * b + b * c + c * a),
          a * b * c,
          size / 2,
          Vec3{b * b + c * c, c * c + a * a, a * a + b * b} * (a * b * c / 12),
          {{}, size}};
}

/// Adds a part that places the last one once for each placement.
void place(Model& model, const std::vector<Transform>& placements) {
  Part parent;
  for (const Transform& placement : placements) parent.instances.push_back({model.root(), placement});
  model.parts.add(parent);
}

TEST(Measure, Block) { expect_solid(block({40, 20, 10}), block_truth({40, 20, 10})); }

TEST(Measure, Cylinder) {
  const double volume = kPi * 9 * 10, across = volume * (27 + 100) / 12;
  expect_solid(cylinder(3, 10),
               {78 * kPi, volume, {0, 0, 5}, {across, across, volume * 4.5}, {{-3, -3, 0}, {3, 3, 10}}});
}

TEST(Measure, Cone) {
  const double volume = 12 * kPi, across = volume * (3.0 * 9 / 20 + 3.0 * 16 / 80);
  expect_solid(cone(3, 0, 4), {24 * kPi, volume, {0, 0, 1}, {across, across, volume * 2.7}, {{-3, -3, 0}, {3, 3, 4}}});
}

TEST(Measure, Sphere) {
  const double volume = 36 * kPi;
  expect_solid(sphere(3), {36 * kPi, volume, {}, Vec3{1, 1, 1} * (volume * 3.6), {{-3, -3, -3}, {3, 3, 3}}});
}

TEST(Measure, Torus) {
  const double volume = 40 * kPi * kPi;
  expect_solid(torus(5, 2), {40 * kPi * kPi, volume, {}, Vec3{15, 15, 28} * volume, {{-7, -7, -2}, {7, 7, 2}}});
}

TEST(Measure, FreeFormSolids) {
  const Measures cushion = measure(healed_model(pillow({30, 20, 10}, 4))).total;
  EXPECT_NEAR(cushion.volume, 6000 + 4.0 / 9 * 2400, kExact * 7000);
  expect_box(cushion.box, {{}, {30, 20, 14}});
  const Measures egg = measure(healed_model(ellipsoid({3, 2, 1}))).total;
  EXPECT_NEAR(egg.volume, 8 * kPi, kExact * 25);
  EXPECT_NEAR(egg.inertia.zz, 8 * kPi * 13 / 5, kExact * 65);
}

TEST(Measure, AVoidIsSubtracted) {
  const Measures got = measure(healed_model(together(sphere(3), moved(sphere(1), translation({1, 0, 0}))))).total;
  EXPECT_EQ(got.counts.solids, 1U);
  EXPECT_NEAR(got.volume, 4 * kPi / 3 * 26, kExact);
  EXPECT_NEAR(got.centroid.value().x, -1.0 / 26, kExact);
}

TEST(Measure, EachBodyAndTheProductsOfInertia) {
  const Measurement got =
      measure(healed_model(together(block({1, 1, 1}), moved(block({1, 1, 1}), translation({4, 2, 0})))));
  ASSERT_EQ(got.parts.at(0).bodies.size(), 2U);
  for (const BodyMeasurement& body : got.parts[0].bodies) EXPECT_NEAR(body.measures.inertia.xx, 1.0 / 6, kExact);
  EXPECT_NEAR(got.total.inertia.xy, -4, kExact);
}

TEST(Measure, ASheetHasTheCentroidOfItsArea) {
  const Measures got = measure(model_of({sheet(Plane{}, {uv_loop({{0, 0}, {3, 0}, {0, 6}})})})).total;
  EXPECT_EQ(got.counts, (Counts{.faces = 1, .sheets = 1, .free_edges = 3}));
  EXPECT_EQ(got.volume, 0);
  EXPECT_LE(distance(got.centroid.value(), {1, 2, 0}), kExact);
}

TEST(Measure, WiresAndPointsMakeTheBoxOnlyWithoutFaces) {
  Model model = model_of({Brep{.wires = {{{circular_arc({}, 50)}}}, .points = {{{0, 0, 70}}}}});
  const Measures loose = measure(model).total;
  EXPECT_EQ(loose.counts, (Counts{.wires = 1, .points = 1}));
  EXPECT_FALSE(loose.centroid);
  expect_box(loose.box, {{-50, -50, 0}, {50, 50, 70}});
  model.parts.add({healed(block({1, 2, 3})), {{model.root()}}});
  expect_box(measure(model).total.box, {{}, {1, 2, 3}});
  EXPECT_TRUE(hull_box(model).contains({50, 0, 70}));
}

TEST(Measure, NothingToMeasure) {
  EXPECT_TRUE(measure(Model{}).total.box.empty());
  EXPECT_TRUE(measure(model_of({})).total.box.empty());
  EXPECT_THROW(measure(model_of({block({1, 1, 1})})), Error);
}

TEST(Measure, TheEstimateCoversABridgedGap) {
  // One face is lifted off its edges, so either size could have been meant.
  Brep brep = healed(block({10, 10, 10}));
  Face& lid = brep.faces[Id<Face>(0)];
  Frame& frame = std::get<Plane>(lid.surface).frame;
  frame.origin += frame.z * (lid.reversed ? -0.004 : 0.004);
  for (const Coedge& use : lid.loops[0]) brep.edges[use.edge].tolerance = 0.004;
  const Measures got = measure(model_of({brep})).total;
  EXPECT_EQ(got.max_tolerance, 0.004);
  for (const double volume : {1000.0, 1000.4}) EXPECT_NEAR(got.volume, volume, got.errors.volume);
  EXPECT_NEAR(got.area, 600.16, got.errors.area);
  EXPECT_LT(got.errors.volume, 2);
}

TEST(Assembly, ATrillionBlocksCostTheirDefinitions) {
  Model model = healed_model(block({1, 2, 3}));
  Vec3 size{1, 2, 3};
  for (int level = 0; level < 39; ++level) {
    Transform mirror;  // in the far side along one axis
    (level % 3 == 0 ? mirror.x.x : level % 3 == 1 ? mirror.y.y : mirror.z.z) = -1;
    mirror.origin[level % 3] = size[level % 3] *= 2;
    place(model, {{}, mirror});
  }
  const Measurement got = measure(model);
  Truth truth = block_truth(size);
  truth.area = 22 * 0x1p39;
  expect_truth(got.total, truth);
  EXPECT_EQ(got.total.counts.solids, 1ULL << 39);
  EXPECT_EQ(got.parts[0].placements, 1ULL << 39);
  expect_truth(got.parts[0].measures, block_truth({1, 2, 3}));
}

TEST(Assembly, CountsStopAtTheirLargestValue) {
  Model model = healed_model(block({1, 1, 1}));
  for (int level = 0; level < 70; ++level) place(model, {{}, {}});
  EXPECT_EQ(measure(model).total.counts.faces, ~std::uint64_t{0});
}

TEST(Assembly, AStretchIsIntegratedAgain) {
  Model model = healed_model(sphere(1));
  place(model, {rotation({}, {1, 2, 3}, 1) * scaling(0.5)});
  place(model, {{{6, 0, 0}, {0, 6, 0}, {0, 0, 10}, {7, 0, 0}}});
  place(model, {rotation({}, {0, 0, 1}, kPi / 2)});
  const double area = 18 * kPi * (1 + 5 / (3 * 0.8) * std::asin(0.8)), volume = 60 * kPi;  // of a prolate spheroid
  expect_truth(measure(model).total,
               {area, volume, {0, 7, 0}, Vec3{34, 34, 18} * (volume / 5), {{-3, 4, -5}, {3, 10, 5}}});
}

TEST(Assembly, StretchesThatUndoEachOther) {
  Model model = healed_model(block({1, 2, 3}));
  const Transform shear{{2, 0, 0}, {1, 1, 0}, {0, 0.5, 3}, {1, 1, 1}};
  place(model, {shear});
  place(model, {inverse(shear)});
  expect_truth(measure(model).total, block_truth({1, 2, 3}));
}

TEST(Assembly, TheBoxOfTurnedInstancesIsTight) {
  Model model = healed_model(cylinder(1, 4));
  for (int level = 0; level < 3; ++level) {
    std::vector<Transform> placements;
    placements.reserve(12);
    for (int i = 0; i < 12; ++i) placements.push_back(rotation({3.0 * level, 5, 0}, {1, 1.0 * level, 2}, 0.53 * i));
    place(model, placements);
  }
  Box wanted;
  for_each_occurrence(model, [&](const Occurrence& at) {
    if (at.part.index != 0) return;
    for (const double z : {0, 4}) {
      wanted.add(hull_box(transformed(circular_arc({.origin = {0, 0, z}}, 1).curve, at.placement), {0, kTurn}));
    }
  });
  expect_box(tight_box(model), wanted);
  EXPECT_TRUE(hull_box(model).contains(wanted.min) && hull_box(model).contains(wanted.max));
}

/// A ball that is placed twice at each of 40 levels.
Model doubled_ball(const Transform& one, const Transform& other) {
  Model model = healed_model(sphere(1));
  for (int level = 0; level < 40; ++level) model.parts.add({{}, {{model.root(), one}, {model.root(), other}}});
  return model;
}

TEST(Measure, APartTurnedInEndlessWaysGetsABoxThatHoldsIt) {
  const Measures got = measure(doubled_ball(rotation({}, {1, 2, 3}, 1), rotation({}, {3, -1, 1}, 2))).total;
  EXPECT_NEAR(got.area / 0x1p40, 4 * kPi, 1e-6);
  EXPECT_TRUE(got.box.contains({1, 1, 1}) && got.box.contains({-1, -1, -1}));
}

TEST(Measure, APartStretchedInEndlessWaysIsRefused) {
  EXPECT_THROW(measure(doubled_ball({.y = {0.1, 1, 0}}, {.x = {1, 0.13, 0.1}})), Error);
}

TEST(Measure, TheThreadCountChangesNoDigit) {
  const Model model = healed_model(together(pillow({30, 20, 10}, 4), moved(torus(5, 2), translation({0, 0, 50}))));
  Measures alone;
  with_threads(1, [&] { alone = measure(model).total; });
  const Measures shared = measure(model).total;
  EXPECT_EQ(alone.area, shared.area);
  EXPECT_EQ(alone.centroid, shared.centroid);
  EXPECT_EQ(alone.inertia.zx, shared.inertia.zx);
}

}  // namespace
}  // namespace tenon::test
