#include <gtest/gtest.h>

#include <algorithm>

#include "analyze/measure.hpp"
#include "geom/fit.hpp"
#include "geom/transform.hpp"
#include "support/shapes.hpp"
#include "support/specimens.hpp"
#include "texts.hpp"

namespace tenon::test {
namespace {

using sat::Version;

std::string text_of(Draft draft, Version version = Version::v7) {
  return written(healed_model(std::move(draft)), {version}).text;
}

Model placed(Brep brep, const Transform& placement) {
  Model model = model_of({std::move(brep)});
  model.parts.add({{}, {{model.root(), placement, {}}}});
  return model;
}

/// The validator must find nothing, and healing must find nothing to turn.
void expect_same(const Model& model, const std::string& text, double slack = 1e-7) {
  const ReadBack back(text);
  for (const Diagnostic& note : back.of_reader) ADD_FAILURE() << to_string(note);
  EXPECT_FALSE(has_errors(back.of_healing));
  EXPECT_EQ(std::ranges::count(back.of_healing, "faces-turned", &Diagnostic::code), 0);
  const Measures wanted = analyze::measure(model).total;
  EXPECT_EQ(back.total.counts.faces, wanted.counts.faces);
  EXPECT_EQ(back.total.counts.solids, wanted.counts.solids);
  EXPECT_NEAR(back.total.area, wanted.area, slack * wanted.area);
  EXPECT_NEAR(back.total.volume, wanted.volume, slack * wanted.volume);
  EXPECT_LT(distance(*back.total.centroid, *wanted.centroid), slack * wanted.box.diagonal());
}

/// Its top is lifted off its sides.
Draft gapped(Draft draft) {
  DraftFace& last = draft.faces.back();
  last = moved({.faces = {last}}, translation({1e-3, 1e-3, 2e-3})).faces[0];
  return draft;
}

/// A strip that winds three times round a cylinder.
Draft helical_strip() {
  const Surface rod = Cylinder{{}, 2};
  const auto side = [&](Uv from, Uv to) {
    const auto at = [&](double t) { return point_at(rod, from + (to - from) * t); };
    return Arc{fit_curve(at, subdivided({0, 1}, 12), 1e-9).curve, {0, 1}};
  };
  const Uv a{0, 0}, b{3 * kTurn, 6}, c{3 * kTurn, 7}, d{0, 1};
  return {.faces = {{rod, {loop_of({side(a, b), side(b, c), side(c, d), side(d, a)})}}}};
}

TEST(SatWriter, EverySpecimenComesBackTheSameInBothVersions) {
  std::vector<Sample> all = samples();
  all.push_back({"apple", healed({.faces = {{Torus{{}, 1, 2}}}})});
  all.push_back({"lemon", healed({.faces = {{Torus{{}, -1, 2}}}})});
  all.push_back({"helix", healed(helical_strip())});
  all.push_back({"gapped rod", healed(gapped(cylinder(2, 5)))});
  all.push_back({"gapped cone", healed(gapped(cone(3, 1, 4)))});
  all.push_back({"gapped pillow", healed(gapped(pillow({4, 3, 1}, 0.5)))});
  for (const Sample& sample : all) {
    for (const Version version : {Version::v7, Version::v4}) {
      SCOPED_TRACE(sample.name + " " + std::to_string(static_cast<int>(version)));
      const Model model = model_of({sample.brep});
      expect_same(model, written(model, {version}).text, sample.name.starts_with("gapped") ? 1e-3 : 1e-7);
    }
  }
}

TEST(SatWriter, ASphereIsSixRecords) {
  const std::chrono::sys_seconds date{std::chrono::seconds(1'000'000'000)};
  const Model model = healed_model(sphere(2));
  EXPECT_EQ(written(model, {.date = date}).text,
            "700 0 1 0 \n"
            "5 tenon 16 ACIS 7.0 Unknown 24 Sun Sep  9 01:46:40 2001 \n"
            "1 1e-06 1e-10 \n"
            "body $-1 -1 $-1 $2 $-1 $1 #\n"
            "transform $-1 -1 1 0 0 0 1 0 0 0 1 0 0 0 1 no_rotate no_reflect no_shear #\n"
            "lump $-1 -1 $-1 $-1 $3 $0 #\n"
            "shell $-1 -1 $-1 $-1 $-1 $4 $-1 $2 #\n"
            "face $-1 -1 $-1 $-1 $-1 $3 $-1 $5 forward single #\n"
            "sphere-surface $-1 -1 $-1 0 0 0 2 1 0 0 0 0 1 forward_v I I I I #\n"
            "End-of-ACIS-data\n");
  const std::string old = written(model, {Version::v4}).text;
  EXPECT_TRUE(old.starts_with("400 0 1 0 \n"));
  EXPECT_EQ(count(old, "\nface $-1 $-1 $-1 $3 $-1 $5 forward single #\n"), 1);
}

TEST(SatWriter, ACylinderHasTwoLoopsAndNoSeamWhereverItsCirclesStart) {
  const Arc base = circular_arc({}, 2, {1, 1 + kTurn}), top = circular_arc({.origin = {0, 0, 5}}, 2, {3, 3 + kTurn});
  const std::string text = text_of({.faces = {{Cylinder{{}, 2}, {loop_of({base}), loop_of({top})}},
                                              {Plane{}, {loop_of({base})}},
                                              {Plane{{.origin = {0, 0, 5}}}, {loop_of({top})}}}});
  EXPECT_EQ(count(text, "\nloop "), 4);
  EXPECT_EQ(count(text, "\nedge "), 2);
  EXPECT_EQ(count(text, "\nvertex "), 2);
  EXPECT_EQ(count(text, "pcurve"), 0);
}

TEST(SatWriter, AnApexIsALoopOnAnEdgeWithoutACurve) {
  const std::string text = text_of(cone(3, 0, 4));
  EXPECT_EQ(count(text, "\nloop "), 3);
  EXPECT_EQ(count(text, " $-1 forward @7 unknown #"), 1);
  EXPECT_EQ(count(text_of(torus(5, 1)), "\nloop "), 0);
}

TEST(SatWriter, ASplineKeepsItsSeamAndStatesItsPoles) {
  const std::string text = text_of(ellipsoid({3, 2, 1}));
  EXPECT_EQ(count(text, "\nedge "), 1);
  EXPECT_EQ(count(text, "\npcurve "), 2);
  EXPECT_EQ(count(text, "exactsur full nurbs 2 2 both closed open none both"), 1);
  EXPECT_EQ(count(text, "{ ref 0 }"), 2);
}

TEST(SatWriter, ASplineThatIsAnEllipseIsWrittenAsOne) {
  const Curve ellipse = Ellipse{{1, 2, 0}, {3, 1, 0}, {0, 2, 0}};
  NurbsCurve spline = to_nurbs(ellipse, {1, 1 + kTurn});
  for (const int ellipses : {1, 0}) {
    const Model model = healed_model({.faces = {{Plane{}, {loop_of({whole(spline)})}}}});
    const std::string text = written(model).text;
    expect_same(model, text);
    EXPECT_EQ(count(text, "ellipse-curve"), ellipses);
    spline.points[3] = spline.points[3] * 1.001;
  }
}

TEST(SatWriter, SheetsHaveTwoSides) {
  EXPECT_EQ(count(text_of({.faces = {block({1, 2, 3}).faces[0]}}), " double out #"), 1);
}

TEST(SatWriter, SheetsThatLieOnEachOtherStayApart) {
  Model model = placed(healed({.faces = {block({1, 2, 3}).faces[0]}}), {});
  model.parts[model.root()].instances.push_back({Id<Part>(0), {}, {}});
  expect_same(model, written(model).text);
}

TEST(SatWriter, GapsMakeTolerantEdgesOrACoarserResolution) {
  const Model model = healed_model(gapped(cylinder(2, 5)));
  const SatText current = written(model), old = written(model, {Version::v4});
  EXPECT_EQ(codes(current.report), "");
  EXPECT_EQ(count(current.text, "\ntedge-edge "), 1);
  EXPECT_EQ(count(current.text, "\ntcoedge-coedge "), 2);
  EXPECT_EQ(count(current.text, "\nedge "), 1);
  EXPECT_EQ(codes(old.report), "sat-resolution-widened");
  EXPECT_EQ(count(old.text, "tedge") + count(old.text, "tvertex") + count(old.text, "1e-06 1e-10"), 0);
}

TEST(SatWriter, ARoundedPolyhedronIsMadeExact) {
  const Model model = healed_model(gapped(block({10, 20, 30})));
  const SatText result = written(model);
  EXPECT_EQ(codes(result.report), "sat-polyhedra-closed");
  EXPECT_LT(result.report.back().size, 3e-3);
  EXPECT_EQ(count(result.text, "\nface "), 6);
  const Box box = ReadBack(result.text).total.box;
  EXPECT_NEAR(box.min.x + box.min.y + box.min.z, 0, 1e-12) << "the faces that were in place must not move";
  EXPECT_EQ(count(result.text, "tedge") + count(result.text, "tvertex"), 0);
  expect_same(model, result.text, 1e-3);
}

TEST(SatWriter, FacesThatWillNotFlattenAreCut) {
  // A zigzag in z = 0 is the border of two faces at a slight angle, so only one plane could hold both.
  const auto face = [](double side, double slope) {
    const std::vector<Vec3> corners = {
        {0.05, 0, 0},           {-0.05, 5, 0}, {0.05, 10, 0}, {side, 10, side * slope}, {side / 2, 5, side * slope / 2},
        {side, 0, side * slope}};
    std::vector<Arc> arcs;
    for (std::size_t i = 0; i < corners.size(); ++i) arcs.push_back(segment(corners[i], corners[(i + 1) % 6]));
    return DraftFace{Plane{Frame::along({}, {-slope, 0, 1})}, {loop_of(arcs)}};
  };
  const Model model = healed_model({.faces = {face(-10, 0), face(10, 0.01)}});
  const SatText result = written(model);
  EXPECT_EQ(result.report.back().code, "sat-faces-cut");
  EXPECT_EQ(count(result.text, "\nface "), 5);
  EXPECT_EQ(count(result.text, "tedge") + count(result.text, "tvertex"), 0);
  const ReadBack back(result.text);
  EXPECT_EQ(codes(back.of_reader), "");
  EXPECT_EQ(back.total.counts.sheets, 1U);
  EXPECT_NEAR(back.total.area, analyze::measure(model).total.area, 1e-3);
}

TEST(SatWriter, OnlyRigidPlacementsBecomeTransforms) {
  const Brep brep = healed(drilled_block({6, 5, 4}, 1));
  const Transform motion = translation({7, 8, 9}) * rotation({}, {1, 2, 3}, 0.7);
  const Transform mirror{.x = {-1, 0, 0}}, shear{.y = {0.5, 2, 0}};
  for (const Transform& map : {motion, motion * scaling(3), motion * mirror, motion * shear, shear * mirror}) {
    const Model model = placed(brep, map);
    const std::string text = written(model).text;
    expect_same(model, text);
    EXPECT_EQ(count(text, " no_reflect no_shear #"), 1);
    EXPECT_EQ(count(text, "cone-surface"), uniform_scale(map) ? 1 : 0);
  }
  EXPECT_EQ(count(written(placed(brep, motion)).text, " 7 8 9 1 rotate "), 1);
}

TEST(SatWriter, EachPlacementIsABodyWithItsNameAndColour) {
  for (const Version version : {Version::v7, Version::v4}) {
    const SatText result = written(assembly(), {version});
    EXPECT_EQ(codes(result.report), "sat-attributes-dropped");
    const ReadBack back(result.text);
    EXPECT_EQ(codes(back.of_reader), "");
    EXPECT_EQ(back.total.counts, (Counts{.faces = 12, .solids = 2, .wires = 1, .points = 1}));
    EXPECT_NEAR(back.total.volume, 6 + 12, 1e-9);
    const Brep& brick = *back.model.parts.begin()->brep();
    EXPECT_EQ(brick.bodies.begin()->attributes.name, "Körper \U0001f529");
    EXPECT_EQ(brick.bodies.begin()->attributes.color, (Color{1, 0, 0}));
    EXPECT_EQ(brick.faces.begin()->attributes.color, (Color{0, 0, 1}));
    EXPECT_EQ(back.brep().wires.at(0).attributes.name, "outline");
    EXPECT_EQ(back.brep().points.at(0).position, (Vec3{1, 2, 3}));
  }
}

TEST(SatWriter, SubtypesAreNumberedAcrossPlacements) {
  Model model = placed(healed(pillow({4, 3, 1}, 0.5)), {});
  model.parts[model.root()].instances.push_back({Id<Part>(0), translation({10, 0, 0}), {}});
  const std::string text = written(model).text;
  expect_same(model, text);
  EXPECT_EQ(count(text, "{ ref "), 8);
  EXPECT_EQ(count(text, "{ ref 0 }"), 4);
}

TEST(SatWriter, ANameCannotBreakTheFile) {
  Brep brep = healed(block({1, 2, 3}));
  brep.bodies.begin()->attributes.name = "a #\nEnd-of-ACIS-data $1 { @3 b$";
  for (const Version version : {Version::v7, Version::v4}) {
    const SatText result = written(model_of({brep}), {version});
    EXPECT_EQ(codes(result.report), "sat-name-changed");
    EXPECT_EQ(ReadBack(result.text).brep().bodies.begin()->attributes.name, "a _ End-of-ACIS-data _1 _ _3 b$");
  }
}

TEST(SatWriter, CurvesAloneAreWireBodiesWithAnEdgeBetweenEachTwoCorners) {
  const NurbsCurve polyline{{1, {0, 0, 1, 2, 2}}, {weighted({1, 0, 0}), weighted({0, -1, 0}), weighted({-1, 0, 0})}};
  Brep brep;
  brep.wires = {
      {{whole(polyline), reversed(circular_arc({}, 1, {0, kPi}))}}, {{segment({}, {0, 0, 4})}}, {{segment({}, {})}}};
  for (const Version version : {Version::v7, Version::v4}) {
    const SatText result = written(model_of({brep}), {version});
    EXPECT_EQ(codes(result.report), "sat-wire-dropped");
    EXPECT_EQ(count(result.text, "\nwire "), 2);
    EXPECT_EQ(count(result.text, "\nstraight-curve "), 3);
    EXPECT_EQ(count(result.text, "\nvertex "), 3 + 2);
    const ReadBack back(result.text);
    EXPECT_EQ(codes(back.of_reader), "");
    ASSERT_EQ(back.brep().wires.size(), 2);
    EXPECT_LT(distance(back.brep().wires[0].arcs.at(2).at(0.5), {0, 1, 0}), 1e-12);
  }
  EXPECT_EQ(count(written(assembly()).text, "\nwire "), 0);
  EXPECT_EQ(count(written(assembly(), {.wire_bodies = true}).text, "\nwire "), 1);
}

TEST(SatWriter, AMeshBecomesFlatFaces) {
  const TriangleMesh mesh{.points = {{}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                          .triangles = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}},
                          .patches = {{0, 4}},
                          .bodies = {{0, 1, true}}};
  EXPECT_NEAR(ReadBack(written(model_of({mesh})).text).total.volume, 1.0 / 6, 1e-12);
}

TEST(SatWriter, ABooleanTreeWithoutFacesIsAnError) {
  Model model = model_of({CsgTree{}});
  model.parts.add({healed(sphere(1)), {{model.root(), {}, {}}}});
  const SatText result = written(model);
  EXPECT_EQ(codes(result.report), "sat-shape-dropped");
  EXPECT_TRUE(has_errors(result.report));
}

TEST(SatWriter, RefusesNothingAndTooMuch) {
  EXPECT_THROW(written(model_of({})), Error);
  Model model = healed_model(block({1, 2, 3}));
  for (int level = 0; level < 80; ++level) model.parts.add({{}, {{model.root(), {}, {}}, {model.root(), {}, {}}}});
  try {
    written(model);
    ADD_FAILURE();
  } catch (const Error& refusal) {
    EXPECT_EQ(count(refusal.what(), "test.sat: cannot be written as SAT: it has no instances"), 1);
  }
}

}  // namespace
}  // namespace tenon::test
