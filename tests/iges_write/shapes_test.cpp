// Shapes come back from both kinds of file as they went in.
#include <gtest/gtest.h>

#include "analyze/measure.hpp"
#include "geom/closest.hpp"
#include "geom/transform.hpp"
#include "support/shapes.hpp"
#include "written.hpp"

namespace tenon::test {
namespace {

using iges::BrepMode;

const Brep& root_brep(const Model& model) { return std::get<Brep>(model.parts[model.root()].shape); }

Measures measures(const Model& model) { return analyze::measure(model).total; }

/// How many faces lie on each kind of surface.
std::vector<int> surface_kinds(const Model& model) {
  std::vector<int> counts(std::variant_size_v<Surface>);
  for (const Face& face : root_brep(model).faces) ++counts[face.surface.index()];
  return counts;
}

Draft sheet(DraftFace face) { return {.faces = {std::move(face)}}; }

const Transform kAskew = translation({7, -3, 11}) * rotation({}, {1, 2, 3}, 0.7);

class RoundTrip : public testing::TestWithParam<BrepMode> {
 protected:
  static Model back(const Model& model) { return loaded(written(model, GetParam())); }

  static void expect_solid(Draft draft, double volume, double accuracy = 1e-9) {
    const Model model = healed_model(std::move(draft)), copy = back(model);
    const Measures before = measures(model), after = measures(copy);
    EXPECT_EQ(after.counts, before.counts);
    EXPECT_EQ(after.counts.free_edges, 0);
    EXPECT_NEAR(after.volume, volume, accuracy * volume);
    EXPECT_NEAR(after.area, before.area, accuracy * before.area);
    EXPECT_LT(distance(*after.centroid, *before.centroid), 100 * accuracy * before.box.diagonal());
    EXPECT_EQ(surface_kinds(copy), surface_kinds(model));
  }
};

INSTANTIATE_TEST_SUITE_P(Modes, RoundTrip, testing::Values(BrepMode::faces, BrepMode::brep),
                         [](const auto& mode) { return mode.param == BrepMode::faces ? "faces" : "brep"; });

TEST_P(RoundTrip, Block) { expect_solid(moved(block({2, 3, 4}), kAskew), 24); }
TEST_P(RoundTrip, Cylinder) { expect_solid(moved(cylinder(2, 5), kAskew), 20 * kPi); }
TEST_P(RoundTrip, NarrowingCone) { expect_solid(moved(cone(3, 1, 6), kAskew), 26 * kPi); }
TEST_P(RoundTrip, WideningCone) { expect_solid(cone(1, 3, 6), 26 * kPi); }
TEST_P(RoundTrip, PointedCone) { expect_solid(moved(cone(3, 0, 4), kAskew), 12 * kPi); }
TEST_P(RoundTrip, Sphere) { expect_solid(moved(sphere(3), kAskew), 36 * kPi); }
TEST_P(RoundTrip, Torus) { expect_solid(moved(torus(5, 2), kAskew), 40 * kPi * kPi); }
TEST_P(RoundTrip, DrilledBlock) { expect_solid(drilled_block({10, 10, 4}, 2), 400 - 16 * kPi); }
TEST_P(RoundTrip, Pillow) { expect_solid(pillow({3, 6, 2}, 1), 44); }
TEST_P(RoundTrip, Ellipsoid) { expect_solid(ellipsoid({1, 2, 3}), 8 * kPi, 1e-7); }

TEST_P(RoundTrip, MirroredPillowWhoseSplineFacesInward) {
  expect_solid(moved(pillow({3, 6, 2}, 1), {.x = {-1, 0, 0}}), 44);
}

TEST_P(RoundTrip, SmallPartAKilometreAway) {
  expect_solid(moved(drilled_block({2, 2, 1}, 0.5), translation({1e6, -1e6, 1e6}) * kAskew), 4 - kPi / 4, 1e-7);
}

TEST_P(RoundTrip, LemonWhichEntity198CannotHold) {
  const double reach = kPi / 3, sine = std::sin(reach);
  expect_solid(sheet(box_face(tenon::Torus{{}, -1, 2}, {{0, kTurn}, {-reach, reach}})),
               kPi * (20 * sine - 16 * sine * sine * sine / 3 - 8 * (reach + sine / 2)), 1e-8);
}

TEST_P(RoundTrip, CylinderCutByAWholeEllipse) {
  const Arc rim{Ellipse{{0, 0, 5}, {2, 0, 1}, {0, 2, 1}}, {0, kTurn}}, base = circular_arc({}, 2);
  Draft draft{.faces = {{.surface = tenon::Cylinder{{}, 2}, .loops = {loop_of({base}), loop_of({rim})}},
                        {.surface = Plane{}, .loops = {loop_of({base})}},
                        {.surface = Plane{Frame::along({0, 0, 5}, {-1, -1, 2})}, .loops = {loop_of({rim})}}}};
  EXPECT_EQ(count_entities(written(healed_model(draft), GetParam()), 104), GetParam() == BrepMode::faces ? 4 : 2);
  expect_solid(std::move(draft), 20 * kPi, 1e-7);
}

TEST_P(RoundTrip, SphereWithAHoleBesideOrThroughItsPole) {
  for (const Vec3& center : {Vec3{-4, 0, 0}, Vec3{2.4, 0, 3.2}}) {
    const TrimLoop hole = loop_of({circular_arc(Frame::along(center, -center), 3)});
    const DraftFace face{.surface = tenon::Sphere{{}, 5}, .loops = {hole}, .outline = Outline::directed};
    EXPECT_NEAR(measures(back(healed_model(sheet(face)))).area, 90 * kPi, 1e-5);
  }
}

TEST_P(RoundTrip, VoidStaysInItsSolid) {
  expect_solid(together(block({10, 10, 10}), moved(sphere(3), translation({5, 5, 5}))), 1000 - 36 * kPi);
}

TEST_P(RoundTrip, TouchingSolidsComeBackApart) {
  Draft first = block({1, 1, 1}), second = moved(first, translation({1, 0, 0}));
  Draft both = together(first, second);
  both.groups.assign(2, {.solid = true});
  for (std::size_t i = 0; i < both.faces.size(); ++i) both.faces[i].group = i < first.faces.size() ? 0 : 1;
  const Model model = healed_model(both);
  ASSERT_EQ(measures(model).counts.solids, 2);
  expect_solid(std::move(both), 2);
}

TEST_P(RoundTrip, SheetsKeepTheirSide) {
  const Frame frame = Frame::along({1, 2, 3}, {1, 1, 1});
  const UvBox box{{5, 7}, {-0.5, 1}};
  const NurbsSurface saddle{Knots::bezier(1, box.u),
                            Knots::bezier(1, box.v),
                            {weighted({0, 0, 0}), weighted({1, 0, 1}), weighted({0, 1, 1}), weighted({1, 1, 0})}};
  for (const Surface& surface :
       std::vector<Surface>{Plane{frame}, tenon::Cylinder{frame, 2}, Cone{frame, 2, -0.5}, tenon::Sphere{frame, 2},
                            tenon::Torus{frame, 5, 2}, tenon::Torus{frame, 1, 2}, saddle}) {
    for (const bool reversed : {false, true}) {
      SCOPED_TRACE(testing::Message() << "surface kind " << surface.index() << ", reversed " << reversed);
      DraftFace given = box_face(surface, box);
      given.reversed = reversed;
      const Model model = healed_model(sheet(given)), copy = back(model);
      EXPECT_NEAR(measures(copy).area, measures(model).area, 1e-9);
      ASSERT_EQ(root_brep(copy).faces.size(), 1);

      const Face& face = *root_brep(copy).faces.begin();
      const Uv middle = box.at(0.5, 0.5), there = SurfaceSearch(face.surface).closest(point_at(surface, middle)).uv;
      EXPECT_NEAR(dot(normal_at(face.surface, there), normal_at(surface, middle)), face.reversed == reversed ? 1 : -1,
                  1e-9);
    }
  }
}

TEST_P(RoundTrip, SplinesKeepEveryBit) {
  NurbsSurface spline{Knots::bezier(2, {0.1, 1.0 / 3}), Knots::bezier(2), {}};
  for (int i = 0; i < 9; ++i) {
    const int column = i % 3, row = i / 3;
    spline.points.push_back(weighted({column / 7.0, row / 11.0, std::sin(i) / 13}, 1 + std::cos(i) / 3));
  }
  const Model copy = back(healed_model(sheet({.surface = spline})));
  const auto& same = std::get<NurbsSurface>(root_brep(copy).faces.begin()->surface);
  EXPECT_EQ(same.points, spline.points);
  EXPECT_EQ(same.u.values, spline.u.values);
}

TEST(TrimmedSurfaces, AClosedSurfaceHasNoBoundary) {
  for (const Draft& closed : {sphere(1), torus(3, 1), ellipsoid({1, 2, 3})}) {
    EXPECT_EQ(count_entities(written(healed_model(closed), BrepMode::faces), 142), 0);
  }
  const Draft elbow = sheet(box_face(tenon::Torus{{}, 3, 1}, {{0, 1}, {0, kTurn}}));
  EXPECT_EQ(count_entities(written(healed_model(elbow), BrepMode::faces), 142), 1);
}

TEST(TrimmedSurfaces, WholeCirclesAreHalved) {
  EXPECT_EQ(count_entities(written(healed_model(cylinder(1, 2)), BrepMode::faces), 100), 8);
}

TEST(BrepFaces, OnlyThoseOnASpheresPoleHaveParameterCurves) {
  const auto lines = [](Interval latitudes) {
    const Model model = healed_model(sheet(box_face(tenon::Sphere{{}, 2}, {{1, 2}, latitudes})));
    return count_entities(written(model, BrepMode::brep), 110);
  };
  EXPECT_EQ(lines({0, kPi / 2}), 4);
  EXPECT_EQ(lines({0, 1}), 0);
}

TEST(Modes, TheDefaultIsBrepForSolidsAndTrimmedSurfacesForSheets) {
  const Model model = healed_model(together(cylinder(1, 2), sheet(box_face(Plane{}, {{5, 6}, {5, 6}}))));
  const auto counts = [&](BrepMode mode) {
    const std::string text = written(model, mode);
    std::vector<int> found;
    for (const int type : {186, 514, 510, 190, 192, 144, 120, 402, 126, 128})
      found.push_back(count_entities(text, type));
    return found;
  };
  EXPECT_EQ(counts(BrepMode::automatic), (std::vector{1, 1, 3, 2, 1, 1, 0, 0, 0, 0}));
  EXPECT_EQ(counts(BrepMode::brep), (std::vector{1, 2, 4, 3, 1, 0, 0, 0, 0, 0}));
  EXPECT_EQ(counts(BrepMode::faces), (std::vector{0, 0, 0, 0, 0, 4, 1, 1, 0, 0}));
}

TEST(Wires, CurvesAndPointsComeBack) {
  const NurbsCurve spline{Knots::bezier(2), {weighted({0, 0, 0}), weighted({1, 2, 3}, 0.5), weighted({4, 0, 1})}};
  const std::vector<Arc> arcs{segment({0.1, 0.2, 0.3}, {4, 5, 6}),
                              circular_arc(Frame::along({1, 2, 3}, {1, 1, 0}), 2, {1, 5}),
                              circular_arc({}, 3, {2, 2 + kTurn}),
                              {Ellipse{{1, 1, 1}, {3, 1, 0}, {1, 1, 1}}, {4, 8}},
                              {spline, {0.25, 0.75}}};
  Brep brep{.points = {{.position = {1.0 / 3, 1e-9, -2e20}}}};
  for (const Arc& arc : arcs) brep.wires.push_back({.arcs = {arc}});
  brep.wires.push_back({.arcs = {arcs[0], segment(arcs[0].end(), {9, 9, 9})}});

  const Model copy = loaded(written(model_of({.shape = brep}), BrepMode::automatic));
  const Brep& same = root_brep(copy);
  ASSERT_EQ(same.wires.size(), brep.wires.size());
  for (std::size_t i = 0; i < arcs.size(); ++i) {
    const Arc& arc = same.wires[i].arcs.at(0);
    EXPECT_EQ(arc.curve.index(), arcs[i].curve.index()) << i;
    for (const double at : {0.0, 0.3, 1.0}) EXPECT_LT(distance(arc.at(at), arcs[i].at(at)), 1e-13) << i;
  }
  EXPECT_EQ(same.wires.back().arcs.size(), 2);
  EXPECT_EQ(same.points.at(0).position, brep.points[0].position);
}

}  // namespace
}  // namespace tenon::test
