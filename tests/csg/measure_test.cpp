#include "analyze/measure.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

#include "analyze/validate.hpp"
#include "base/parallel.hpp"
#include "heal/heal.hpp"
#include "mesh/tessellate.hpp"
#include "model/primitive.hpp"
#include "trees.hpp"

namespace tenon::test {
namespace {

/// Few lines keep the tests quick, and make the error estimate work hardest.
constexpr double kRough = 1e-3, kFine = 1e-9;

Measures measured(const Model& model, double accuracy = kFine) { return analyze::measure(model, accuracy).total; }

Model lone(const csg::Primitive& primitive, const Transform& placement = {}) {
  TreeMaker maker;
  maker.add(primitive, placement);
  return maker.model();
}

bool has(const Report& report, const std::string& code) {
  return std::ranges::count(report, code, &Diagnostic::code) > 0;
}

TEST(CsgMeasure, LonePrimitivesAreExactAndValid) {
  const NurbsCurve arch{Knots::bezier(2), {weighted({0, 0, 0}), weighted({2, 0, 1}), weighted({0, 0, 2})}};
  const NurbsCurve zigzag{{1, {0, 0, 1, 2, 3, 3}},
                          {weighted({}), weighted({4, 0, 0}), weighted({0, 3, 0}), weighted({})}};
  const Arc bulge{Ellipse{{-3, 0, 0}, {5, 0, 0}, {0, 0, 5}}, {-std::asin(0.8), std::asin(0.8)}};
  const std::pair<csg::Primitive, double> cases[] = {
      {csg::Wedge{{4, 3, 2}, 1}, 15},
      {csg::Wedge{{2e5, 2e5, 1}, 2e5}, 4e10},
      {csg::Hexahedron{{{{}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {1, 1, 3}, {1, 1, 3}, {1, 1, 3}, {1, 1, 3}}}}, 4},
      {csg::Frustum{3, 2, 1}, 7 * kPi},
      {csg::Frustum{3, 0, 2}, 4 * kPi},
      {csg::Frustum{1e4, 0.1, 0.1}, 100 * kPi},
      {csg::Taper{6, 2, 1, 1, 3}, 17 * kPi},
      {csg::Taper{6, 2, 0, 0, 3}, 6 * kPi},
      {csg::Ball{1e-2}, 4e-6 / 3 * kPi},
      {csg::Ellipsoid{{3, 2, 1}}, 8 * kPi},
      {csg::Ring{3, 1}, 6 * kPi * kPi},
      {csg::Ring{1, 1}, 2 * kPi * kPi},
      {csg::Ring{3, 5}, kTurn * (3 * (25 * std::acos(-0.6) + 12) + 128.0 / 3)},
      {csg::Revolution{{{bulge, segment(bulge.end(), bulge.start())}}},
       kTurn * (128.0 / 3 - 3 * (25 * std::acos(0.6) - 12))},
      {csg::Revolution{{{whole(arch), segment({0, 0, 2}, {})}}, kPi}, 8 * kPi / 15},
      {csg::Revolution{{polygon({{}, {2, 0, 0}, {2, 0, 1}, {0, 0, 1}})}, 1}, 2},
      {csg::Extrusion{{{whole(zigzag)}}, {1, 1, -2}}, 12},
      {csg::Extrusion{{{circular_arc({}, 1)}, {circular_arc({}, 3)}, {circular_arc({}, 2)}}, {0, 0, 1}}, 6 * kPi},
  };
  for (int i = 0; const auto& [primitive, volume] : cases) {
    Dice dice(++i);
    for (const Transform& map : {Transform{}, dice.motion(100), dice.distortion(100)}) {
      SCOPED_TRACE(testing::Message() << "case " << i << ", determinant " << map.determinant());
      const Model model = lone(primitive, map);
      EXPECT_NEAR(measured(model).volume / std::abs(map.determinant()), volume, 1e-8 * volume);
      for (const Diagnostic& note : analyze::validate(model))
        EXPECT_EQ(note.severity, Severity::info) << to_string(note);
      Report report;
      const Model meshed = mesh::tessellate(model, {}, report);
      EXPECT_EQ(measured(meshed).counts.free_edges, 0);
      EXPECT_NEAR(measured(meshed).volume / std::abs(map.determinant()), volume, 0.06 * volume);
    }
  }
}

TEST(CsgMeasure, AWarpedHexahedronIsWhatLiesBehindItsPlanes) {
  csg::Hexahedron solid = as_hexahedron({{1, 1, 1}, 1});
  solid.corners[6].z = 1.5;  // the top is then the plane through corners 4, 5 and 6
  Model model = model_of({CsgTree{{{solid}}}});
  Report report;
  heal::heal(model, {}, report);
  EXPECT_TRUE(has(report, "csg-primitive-warped"));
  EXPECT_NEAR(measured(model).volume, 1.25, 1e-12);
}

TEST(CsgMeasure, APlateTooThinToHealIsStillMeasured) {
  const Measures got = measured(lone(csg::Wedge{{1e7, 1e7, 1}, 1e7}), kRough);
  EXPECT_NEAR(got.volume, 1e14, got.errors.volume);
  EXPECT_LT(got.errors.volume, 1e13);
}

struct Known {
  TreeMaker maker;
  double volume = 0, area = 0;
  Vec3 centroid;
  std::optional<double> polar_inertia;  ///< The sum of the three moments about the centroid.
};

constexpr int kKnownKinds = 8;

Known known_solid(int kind, Dice& dice) {
  const double r = dice.between(0.5, 2), share = dice.between(0.05, 0.95), tiny = std::pow(10.0, dice.between(-4, -1));
  const double ball = 4 * kPi / 3, h = r * share;
  TreeMaker m;
  switch (kind) {
    case 0: {  // two cylinders that cross
      const int upright = m.add(csg::Frustum{4 * r, r, r}, translation({0, 0, -2 * r}));
      m.intersect(upright,
                  m.add(csg::Frustum{4 * r, r, r}, rotation({}, {1, 0, 0}, kPi / 2) * translation({0, 0, -2 * r})));
      return {m, 16 * r * r * r / 3, 16 * r * r};
    }
    case 1: {  // a napkin ring
      const double bore = std::sqrt(r * r - h * h);
      m.subtract(m.ball(r), m.add(csg::Frustum{2 * r, bore, bore}, translation({0, 0, -r})));
      return {m, ball * h * h * h, 4 * kPi * h * (r + bore)};
    }
    case 2: {  // a thin shell
      const double inner = r * (1 - tiny);
      m.subtract(m.ball(r), m.ball(inner));
      return {m,
              ball * (std::pow(r, 3) - std::pow(inner, 3)),
              4 * kPi * (r * r + inner * inner),
              {},
              8 * kPi / 5 * (std::pow(r, 5) - std::pow(inner, 5))};
    }
    case 3:  // a flush hole, down to a hair
      m.subtract(m.block({-r, -1, 0}, {r, 1, h}), m.add(csg::Frustum{h, 4 * tiny, 4 * tiny}));
      return {m,
              (4 * r - 16 * kPi * tiny * tiny) * h,
              8 * r - 32 * kPi * tiny * tiny + (4 * r + 4 + 8 * kPi * tiny) * h,
              {0, 0, h / 2}};
    case 4:  // a cap
      m.subtract(m.ball(r), m.add(csg::HalfSpace{}, translation({0, 0, r - h})));
      return {m, kPi * h * h * (r - h / 3), kPi * h * (4 * r - h), {0, 0, 0.75 * std::pow(2 * r - h, 2) / (3 * r - h)}};
    case 5:  // two crumbs far apart
      m.unite(m.ball(tiny, {-r, 0, 0}), m.ball(tiny, {r, 0, 0}));
      return {m,
              2 * ball * std::pow(tiny, 3),
              8 * kPi * tiny * tiny,
              {},
              2 * ball * std::pow(tiny, 3) * (1.2 * tiny * tiny + 2 * r * r)};
    case 6:  // a foil
      m.intersect(m.block({}, {r, 3, tiny}), m.block({-1, -1, -1}, {3, 1, 1}));
      return {m, r * tiny, 2 * (r + tiny + r * tiny), {r / 2, 0.5, tiny / 2}, r * tiny * (r * r + 1 + tiny * tiny) / 6};
    default: {  // the corner that is left of a block
      const int rest = m.add(csg::HalfSpace{}, placement(Frame::along({h, 0, 0}, {-1, -1, -1})));
      m.subtract(m.block({}, {r, r, r}), rest);
      return {m, h * h * h / 6, h * h * (3 + std::sqrt(3)) / 2, Vec3{h, h, h} / 4};
    }
  }
}

void expect_within_errors(const Known& known, const Transform& map, const Measures& got) {
  EXPECT_NEAR(got.volume, known.volume, got.errors.volume);
  EXPECT_NEAR(got.area, known.area, got.errors.area);
  EXPECT_LE(distance(got.centroid.value(), map.point(known.centroid)), got.errors.centroid);
  if (known.polar_inertia)
    EXPECT_NEAR(got.inertia.xx + got.inertia.yy + got.inertia.zz, *known.polar_inertia, 3 * got.errors.inertia);
}

TEST(CsgMeasure, TheErrorOfABooleanHolds) {
  const char* more = std::getenv("TENON_CSG_CASES");
  for (int seed = 0; seed < (more != nullptr ? std::stoi(more) : 12 * kKnownKinds); ++seed) {
    SCOPED_TRACE(testing::Message() << "kind " << seed % kKnownKinds << ", seed " << seed);
    Dice dice(seed);
    const Known known = known_solid(seed % kKnownKinds, dice);
    const Transform map = seed % 3 == 0 ? Transform{} : dice.motion(seed % 3 == 1 ? 10 : 1e4);
    expect_within_errors(known, map, measured(known.maker.model(map), kRough));
  }
}

TEST(CsgMeasure, TheErrorIsSmallByDefaultAndTheSameOnOneThread) {
  Dice dice(3);
  const Known known = known_solid(0, dice);
  const Measures got = measured(known.maker.model());
  expect_within_errors(known, {}, got);
  EXPECT_LT(got.errors.volume, 1e-4 * got.volume);
  EXPECT_LT(got.errors.area, 1e-3 * got.area);
  EXPECT_EQ(got.counts, (Counts{.faces = 2, .solids = 1}));
  with_threads(1, [&] { EXPECT_EQ(measured(known.maker.model()).volume, got.volume); });
}

/// A primitive is carved out of a larger one, so that no box of the tree is the result's.
TEST(CsgMeasure, ABooleanMatchesThePrimitiveThatItEqualsUnderAnyInstance) {
  for (int seed = 0; seed < 2 * (kPrimitiveKinds - 1); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const csg::Primitive primitive = some_primitive(seed / 2, dice);
    TreeMaker maker;
    const int stock = maker.ball(3.2), inner = maker.add(primitive);
    maker.subtract(stock, maker.subtract(stock, inner));
    Model carved = maker.model(), exact = lone(primitive);
    const Transform map = seed % 2 == 0 ? dice.motion(5) : dice.distortion(5);
    for (Model* model : {&carved, &exact}) model->parts.add({{}, {{model->root(), map}}});
    const Measures got = measured(carved, 2e-4), wanted = measured(exact);
    EXPECT_NEAR(got.volume, wanted.volume, got.errors.volume);
    EXPECT_NEAR(got.area, wanted.area, got.errors.area);
    EXPECT_NEAR(got.inertia.xy, wanted.inertia.xy, got.errors.inertia);
    EXPECT_LT(distance(got.box.min, wanted.box.min) + distance(got.box.max, wanted.box.max),
              1e-5 * wanted.box.diagonal());
  }
}

TEST(CsgMeasure, HalfSpacesMayBoundEachOther) {
  TreeMaker maker;
  int solid = maker.add(csg::HalfSpace{}, placement(Frame::along({1, 1, 1}, {1, 1, 1})));
  for (const Vec3& outward : {Vec3{-1, 0, 0}, Vec3{0, -1, 0}, Vec3{0, 0, -1}}) {
    EXPECT_THROW(measured(maker.model(), kRough), Error);
    EXPECT_TRUE(has(analyze::validate(maker.model()), "csg-endless"));
    solid = maker.intersect(solid, maker.add(csg::HalfSpace{}, placement(Frame::along({}, outward))));
  }
  const Measures got = measured(maker.model(), kRough);
  EXPECT_NEAR(got.volume, 4.5, got.errors.volume);
  EXPECT_LT(distance(got.box.max, {3, 3, 3}), 1e-5);
}

TEST(CsgMeasure, AnEmptyResultIsNoSolidAndIsReported) {
  TreeMaker maker;
  maker.subtract(maker.ball(1), maker.ball(1));
  const Measures got = measured(maker.model(), kRough);
  EXPECT_EQ(got.counts, Counts{});
  EXPECT_TRUE(got.box.empty());
  EXPECT_TRUE(has(analyze::validate(maker.model()), "csg-empty"));
  Report report;
  mesh::tessellate(maker.model(), {}, report);
  EXPECT_TRUE(has(report, "mesh-boolean-skipped"));
}

TEST(CsgMeasure, AFaultyPrimitiveIsReportedAndEmpty) {
  const csg::Primitive faulty[] = {
      csg::Ball{0},
      csg::Frustum{1, 0, 0},
      csg::Wedge{{1, std::nan(""), 1}, 1},
      csg::Hexahedron{{{{}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}}},
      csg::Extrusion{{polygon({{}, {1, 0, 0}, {0, 1, 0}})}, {1, 0, 0}},
      csg::Extrusion{{{segment({}, {1, 1, 0})}}, {0, 0, 1}},
      csg::Revolution{},
      csg::Revolution{{polygon({{-1, 0, 0}, {1, 0, 0}, {0, 0, 1}})}}};
  for (const csg::Primitive& primitive : faulty) {
    Model model = model_of({CsgTree{{{primitive}}}});
    Report report;
    heal::heal(model, {}, report);
    EXPECT_TRUE(has(report, "csg-primitive-faulty")) << kind_of(primitive);
    EXPECT_EQ(measured(model).counts, Counts{});
  }
}

TEST(MeshMeasure, TrianglesAreExactAndTheirFaultsAreFound) {
  Model model = model_of({mesh_block({1, 2, 3})});
  model.parts.add({{}, {{model.root(), {.x = {2, 0, 0}, .origin = {10, 0, 0}}}}});
  const Measures got = measured(model);
  EXPECT_NEAR(got.volume, 12, 1e-12);
  EXPECT_NEAR(got.area, 32, 1e-12);
  EXPECT_NEAR(got.inertia.zz, 8, 1e-12);
  EXPECT_LT(distance(*got.centroid, {11, 1, 1.5}), 1e-12);
  EXPECT_TRUE(analyze::validate(model).empty());

  auto& triangles = std::get<TriangleMesh>(model.parts.begin()->shape).triangles;
  for (TriangleMesh::Triangle& triangle : triangles) std::swap(triangle[0], triangle[1]);
  EXPECT_TRUE(has(analyze::validate(model), "mesh-inside-out"));
  triangles[0] = triangles[1];
  EXPECT_TRUE(has(analyze::validate(model), "mesh-solid-open"));
}

}  // namespace
}  // namespace tenon::test
