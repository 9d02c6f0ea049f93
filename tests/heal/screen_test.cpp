// What the gate before healing leaves out, and that the rest is healed as if it were alone.
#include <gtest/gtest.h>

#include <cmath>

#include "geom/fit.hpp"
#include "geom/transform.hpp"
#include "outcome.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

const double kNan = std::nan("");

NurbsCurve bow() { return {Knots::bezier(2), {weighted({0, 0, 0}), weighted({1, 1, 0}), weighted({2, 0, 0})}}; }

/// Arcs with one flaw each, and a word of its description.
std::vector<std::pair<Arc, std::string>> flawed_arcs() {
  std::vector<std::pair<Arc, std::string>> arcs = {
      {segment({}, {kNan, 0, 0}), "not finite"},          {segment({}, {1e308, 0, 0}), "too large"},
      {{Line{{}, {1e20, 0, 0}}, {0, 1e20}}, "too large"}, {{Line{{}, {1, 0, 0}}, {1, 0}}, "ends before"},
      {circular_arc({}, 1, {0, 1e7}), "turns"},           {{bow(), {0, 2}}, "beyond the end"},
  };
  const auto spoil = [&](const char* words, const auto& change) {
    NurbsCurve spline = bow();
    change(spline);
    arcs.push_back({{spline, {0, 1}}, words});
  };
  spoil("not positive", [](NurbsCurve& c) { c.points[1].w = 0; });
  spoil("not positive", [](NurbsCurve& c) { c.points[1].w = -1; });
  spoil("a weight", [](NurbsCurve& c) { c.points[1] = weighted({1, 1, 0}, 1e-320); });
  spoil("out of order", [](NurbsCurve& c) { c.knots.values[1] = 0.5; });
  spoil("end knots", [](NurbsCurve& c) { c.knots.values[0] = -1; });
  spoil("too close", [](NurbsCurve& c) { c.knots = Knots::bezier(2, {0, 1e-320}); });
  spoil("do not suit", [](NurbsCurve& c) { c.points.pop_back(); });
  spoil("too few", [](NurbsCurve& c) { c.knots.values.clear(); });
  spoil("degree", [](NurbsCurve& c) { c.knots.degree = -1; });
  return arcs;
}

std::vector<std::string> losses(const Report& report) {
  std::vector<std::string> texts;
  for (const Diagnostic& note : report) {
    if (note.code == "geometry-unusable") texts.push_back(note.entity + ": " + note.message);
  }
  return texts;
}

TEST(Screen, AFlawedArcCostsItsFaceOrWireAndNothingElse) {
  for (const auto& [arc, words] : flawed_arcs()) {
    Draft draft = block({1, 2, 3});
    draft.faces.insert(draft.faces.begin(), {.loops = {loop_of({arc})}, .attributes = {.source = {'D', 7}}});
    draft.wires = {{{arc}}, {{whole(bow())}}};
    const Outcome outcome(draft);
    const std::vector<std::string> texts = losses(outcome.report);
    ASSERT_EQ(texts.size(), 2U) << words;
    EXPECT_TRUE(texts[0].starts_with("D7: left out a face")) << texts[0];
    EXPECT_NE(texts[1].find(words), std::string::npos) << texts[1];
    EXPECT_NEAR(outcome.volume, 6, 1e-9);
    EXPECT_EQ(outcome.brep.wires.size(), 1U);
  }
}

TEST(Screen, AFlawedSurfaceCostsItsFace) {
  for (const Surface& surface : std::vector<Surface>{
           Sphere{{}, 0}, Sphere{{}, 1e-320}, Cylinder{{}, -1}, Cone{{}, 1, 0}, Torus{{}, -2, 1}, Torus{{}, kNan, 1},
           Plane{{.z = {}}}, Plane{{.origin = {kInfinity, 0, 0}}}, NurbsSurface{}}) {
    const Outcome outcome(together(block({1, 2, 3}), {.faces = {{surface}}}));
    EXPECT_EQ(losses(outcome.report).size(), 1U) << surface.index();
    EXPECT_NEAR(outcome.volume, 6, 1e-9);
  }
}

TEST(Screen, AFlawedHintCostsNothing) {
  Draft draft = as_splines(pillow({4, 3, 1}, 0.5));
  for (DraftFace& face : draft.faces) {
    face.inside = {kNan, 0, 0};
    for (TrimLoop& loop : face.loops) loop[0].sketch = Arc{NurbsCurve{}, {0, 1}};
  }
  const Outcome outcome(draft);
  EXPECT_FALSE(has_errors(outcome.report));
  EXPECT_NEAR(outcome.volume, 12 + 4.0 / 9 * 6, 1e-7);
}

TEST(Screen, FlawedInstancesGoWithThePartsThatOnlyTheyUse) {
  Model model;
  const Id<Part> lost = model.parts.add({sphere(1)}), kept = model.parts.add({block({1, 2, 3})});
  const Id<Part> large = model.parts.add({{}, {{lost, scaling(1e7)}}});
  model.parts.add({{}, {{lost, {.z = {1, 1, 0}}}, {large, scaling(1e7)}, {kept}, {lost, translation({kNan, 0, 0})}}});
  Report report;
  heal::heal(model, {}, report);
  EXPECT_EQ(losses(report).size(), 3U);
  ASSERT_EQ(model.parts.size(), 2U);
  const std::vector<Instance>& instances = model.parts[model.root()].instances;
  ASSERT_EQ(instances.size(), 1U);
  EXPECT_EQ(model.parts[instances[0].part].brep()->faces.size(), 6U);
}

TEST(Screen, FlawedMeshesAndTreesAreLeftOut) {
  for (const Part& part : std::vector<Part>{
           {TriangleMesh{.points = {{}, {1, 0, 0}}, .triangles = {{0, 1, 2}}}},
           {TriangleMesh{.points = {{1e300, 0, 0}}}},
           {CsgTree{}},
           {CsgTree{{{csg::Ball{1}, scaling(0)}}}},
           {CsgTree{{{csg::Ball{1}}, {csg::Boolean{csg::Operation::unite, 0, 1}}}}},
       }) {
    Model model = model_of(part);
    Report report;
    heal::heal(model, {}, report);
    EXPECT_EQ(losses(report).size(), 1U);
    EXPECT_TRUE(std::holds_alternative<std::monostate>(model.parts[model.root()].shape));
  }
}

TEST(Screen, PrimitivesFacetsAndColoursAnswerForThemselves) {
  Model model;
  const Id<Part> ball = model.parts.add({CsgTree{{{csg::Ball{1e300}}}}, {}, {.color = Color{kNan, 0, 0}}});
  const FacetSet facets{{{}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1e300}}, {0, 1, 2, 0, 1, 3}, {3, 6}};
  model.parts.add({Draft{.facets = {facets}}, {{ball}}});
  Report report;
  heal::heal(model, {}, report);
  for (const char* code : {"csg-primitive-faulty", "facets-lost", "color-unusable"}) {
    EXPECT_EQ(std::ranges::count(report, code, &Diagnostic::code), 1) << code;
  }
  EXPECT_EQ(model.parts[model.root()].brep()->faces.size(), 1U);
  EXPECT_FALSE(model.parts[ball].attributes.color);
}

TEST(BoundedWork, NoiseIsNotFitted) {
  int calls = 0;
  const auto noise = [&](double t) { return ++calls, Vec3{std::sin(1e9 * t), 0, 0}; };
  const FittedCurve fitted = fit_curve(noise, subdivided({0, 1}, 200), 1e-9);
  EXPECT_GT(fitted.error, 0.1);
  EXPECT_LT(calls, 200 * 500);
}

TEST(BoundedWork, ACrowdOfCopiesIsOneFace) {
  const Outcome outcome(Draft{.faces = std::vector(500, box_face(Plane{}, {{0, 2}, {0, 3}}))});
  EXPECT_EQ(outcome.brep.faces.size(), 1U);
  EXPECT_NEAR(outcome.area, 6, 1e-9);
}

TEST(BoundedWork, AFanOfPagesIsPairedOff) {
  Draft draft;
  for (int i = 0; i < 301; ++i) {
    const Frame frame = Frame::along({}, {0, std::cos(0.02 * i), std::sin(0.02 * i)}, {1, 0, 0});
    draft.faces.push_back(box_face(Plane{frame}, {{0, 1}, {0, 1}}));
  }
  const Outcome outcome(draft);
  EXPECT_EQ(outcome.brep.faces.size(), 301U);
  EXPECT_EQ(outcome.brep.bodies.size(), 151U);
}

}  // namespace
}  // namespace tenon::test
