#include "analyze/validate.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "geom/transform.hpp"
#include "sheets.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

using Codes = std::set<std::string>;

constexpr Id<Face> kFace(0);
constexpr Id<Edge> kEdge(0);
constexpr Id<Body> kBody(0);

Report findings(const Brep& brep) { return analyze::validate(model_of({brep})); }

/// Apart from what is said of free edges and tolerances.
Codes faults(const Brep& brep) {
  Codes codes;
  for (const Diagnostic& finding : findings(brep)) codes.insert(finding.code);
  for (const char* code : {"free-edges", "tolerance-wide", "tolerance-statistics"}) codes.erase(code);
  return codes;
}

Diagnostic finding(const Brep& brep, const std::string& code) {
  const Report report = findings(brep);
  return report.at(std::ranges::find(report, code, &Diagnostic::code) - report.begin());
}

UvLoop square(double side = 10) { return uv_rectangle({{0, side}, {0, side}}); }
UvLoop hole(Uv center, double radius) { return backwards(uv_circle(center, radius)); }
Brep flat(const std::vector<UvLoop>& loops) { return sheet(Plane{}, loops); }

Brep with_tolerance(Brep brep, double tolerance) {
  for (Edge& edge : brep.edges) edge.tolerance = tolerance;
  for (Vertex& vertex : brep.vertices) vertex.tolerance = tolerance;
  return brep;
}

Brep hollow_ball() { return healed(together(sphere(3), sphere(1))); }

TEST(Validate, SoundSolidsHaveOnlyStatistics) {
  for (const Draft& draft : {block({2, 1, 0.01}), cylinder(3, 10), cone(3, 0, 4), sphere(1e5), torus(5, 2),
                             drilled_block({9, 8, 7}, 2), pillow({30, 20, 10}, 4), ellipsoid({3, 2, 1})}) {
    for (const Draft& form : {draft, as_splines(draft), moved(draft, translation({1e6, 0, 0}))}) {
      const Report report = findings(healed(form));
      ASSERT_EQ(report.size(), 1U) << to_string(report.at(0));
      EXPECT_EQ(report[0].severity, Severity::info);
    }
  }
  EXPECT_EQ(faults(hollow_ball()), Codes{});
}

TEST(Validate, ALoopThatLacksAnEdge) {
  Brep brep = flat({square()});
  brep.faces[kFace].loops[0].pop_back();
  EXPECT_EQ(faults(brep), (Codes{"loop-open", "topology-invalid"}));
  EXPECT_EQ(finding(brep, "loop-open").entity, "F1");
  EXPECT_EQ(finding(brep, "loop-open").size, 10);
  brep.faces[kFace].loops.clear();
  EXPECT_TRUE(faults(brep).contains("loop-open"));
}

TEST(Validate, ALoopThatIsClosedOnlyInSpace) {
  EXPECT_TRUE(faults(sheet(Cylinder{}, {{segment({}, {kTurn, 0, 0})}})).contains("loop-open"));
  EXPECT_EQ(faults(sheet(Cylinder{}, {uv_rectangle({{0, kTurn}, {0, 1}})})), Codes{});
}

TEST(Validate, AVertexAwayFromItsEdges) {
  Brep brep = flat({square()});
  brep.vertices[Id<Vertex>(2)].point.z += 0.01;
  EXPECT_EQ(faults(brep), Codes{"vertex-off-edge"});
  EXPECT_EQ(faults(with_tolerance(brep, 0.01)), Codes{});
}

TEST(Validate, AnEdgeThatLeavesItsFaceBetweenItsEnds) {
  Brep brep = flat({square()});
  brep.curves[brep.edges[kEdge].curve] =
      NurbsCurve{Knots::bezier(2), {weighted({0, 0, 0}), weighted({5, 0, 0.02}), weighted({10, 0, 0})}};
  EXPECT_EQ(faults(with_tolerance(brep, 0.005)), Codes{"edge-off-face"});
  EXPECT_NEAR(finding(brep, "edge-off-face").size.value(), 0.01, 1e-4);
  EXPECT_EQ(faults(with_tolerance(brep, 0.01)), Codes{});
}

TEST(Validate, ALoopBeyondTheEndOfItsSurface) {
  const Brep brep = sheet(height_field(2, 2, std::plus<>()), {uv_rectangle({{0.5, 1.01}, {0, 1}})});
  EXPECT_EQ(faults(brep), Codes{"loop-outside-surface"});
  EXPECT_EQ(faults(with_tolerance(brep, 0.015)), Codes{});
}

TEST(Validate, WideTolerances) {
  EXPECT_EQ(findings(with_tolerance(flat({square()}), 0.01)).size(), 2U);  // the free edges and the statistics
  EXPECT_EQ(finding(with_tolerance(flat({square()}), 0.02), "tolerance-wide").severity, Severity::warning);
  EXPECT_EQ(finding(with_tolerance(flat({square()}), 2), "tolerance-wide").severity, Severity::error);
}

TEST(Validate, ALoopThatCrossesItself) {
  EXPECT_EQ(faults(flat({uv_loop({{0, 0}, {10, 10}, {10, 0}, {0, 10}})})), Codes{"loop-self-crossing"});
  const Brep curled = flat({uv_loop({{0, 0}, {10.1, 0}, {10, -0.1}, {10, 10}, {0, 10}})});
  EXPECT_EQ(faults(curled), Codes{"loop-self-crossing"});
  EXPECT_EQ(faults(with_tolerance(curled, 0.05)), Codes{});
}

TEST(Validate, ToleranceIsMeasuredInSpace) {
  const UvLoop curled = uv_loop({{0, 0}, {1.01, 0}, {1, -0.01}, {1, 1}, {0, 1}});
  EXPECT_EQ(faults(with_tolerance(sheet(Sphere{{}, 1000}, {curled}), 0.05)), Codes{"loop-self-crossing"});
  EXPECT_EQ(faults(with_tolerance(sheet(Sphere{{}, 10}, {curled}), 0.05)), Codes{});
}

TEST(Validate, TangentEdgesDoNotCross) {
  const UvLoop fillet{segment({0, 0, 0}, {1, 0, 0}), segment({1, 0, 0}, {1, 1, 0}),
                      reversed(circular_arc({.origin = {0, 1, 0}}, 1, {-kPi / 2, 0}))};
  EXPECT_EQ(faults(flat({fillet})), Codes{});
  EXPECT_EQ(faults(flat({uv_circle({0, 0}, 5), hole({0.06, 0.08}, 4.9)})), Codes{});
}

TEST(Validate, LoopsThatCross) {
  const Brep breaking_out = flat({square(), hole({9.05, 3}, 1)});
  EXPECT_EQ(faults(breaking_out), Codes{"loops-cross"});
  EXPECT_EQ(faults(with_tolerance(breaking_out, 0.05)), Codes{});
  const UvLoop upright = backwards(uv_rectangle({{2, 2.1}, {1, 9}})),
               level = backwards(uv_rectangle({{1, 9}, {2, 2.1}}));
  EXPECT_EQ(faults(flat({square(), upright, level})), Codes{"loops-cross"});
}

TEST(Validate, HolesInTheWrongPlace) {
  EXPECT_EQ(faults(flat({square(), hole({15, 5}, 1)})), Codes{"hole-outside-face"});
  EXPECT_EQ(faults(flat({square(), hole({5, 5}, 3), hole({5, 5}, 1)})), Codes{"hole-outside-face"});
  EXPECT_EQ(faults(flat({square(), hole({3, 5}, 1), hole({7, 5}, 1)})), Codes{});
}

TEST(Validate, LoopsThatRunTheWrongWay) {
  EXPECT_EQ(faults(flat({backwards(square())})), Codes{"loop-reversed"});
  EXPECT_EQ(faults(flat({square(), uv_circle({5, 5}, 1)})), Codes{"loop-reversed"});
}

TEST(Validate, AFaceOfNoArea) {
  EXPECT_EQ(faults(flat({uv_loop({{0, 0}, {10, 0}})})), Codes{"face-no-area"});
  const Brep sliver = flat({uv_rectangle({{0, 10}, {0, 1e-3}})});
  EXPECT_EQ(faults(sliver), Codes{});
  EXPECT_EQ(faults(with_tolerance(sliver, 1e-3)), Codes{"face-no-area"});
}

TEST(Validate, AFaceTurnedAgainstItsNeighbours) {
  Brep brep = healed(block({1, 2, 3}));
  brep.faces[kFace].reversed = !brep.faces[kFace].reversed;
  EXPECT_EQ(faults(brep), Codes{"faces-misoriented"});
}

TEST(Validate, ShellsThatAreInsideOut) {
  for (const int shell : {0, 1}) {
    Brep brep = hollow_ball();
    for (const Id<Face> face : brep.bodies[kBody].shells.at(shell).faces) {
      brep.faces[face].reversed = !brep.faces[face].reversed;
    }
    EXPECT_EQ(faults(brep), Codes{"shell-inside-out"});
  }
}

TEST(Validate, AVoidOutsideItsSolid) {
  Brep brep = hollow_ball();
  std::swap(brep.bodies[kBody].shells.at(0), brep.bodies[kBody].shells.at(1));
  for (Face& face : brep.faces) face.reversed = !face.reversed;
  EXPECT_EQ(faults(brep), Codes{"void-outside-solid"});
}

TEST(Validate, ASolidThatEnclosesNothing) {
  Brep brep = flat({square()});
  Face back = brep.faces[kFace];
  back.reversed = true;
  brep.bodies[kBody] = {true, {{{kFace, brep.faces.add(back)}}}};
  EXPECT_EQ(faults(brep), Codes{"shell-no-volume"});
}

TEST(Validate, AnOpenSheetIsAWarningAndAnOpenSolidAnError) {
  Brep brep = flat({square()});
  EXPECT_FALSE(has_errors(findings(brep)));
  EXPECT_EQ(finding(brep, "free-edges").severity, Severity::warning);
  EXPECT_FALSE(finding(brep, "free-edges").size);
  brep.bodies[kBody].solid = true;
  EXPECT_EQ(finding(brep, "solid-open").severity, Severity::error);
}

TEST(Validate, ThreeFacesAtAnEdge) {
  Brep brep = healed(block({1, 2, 3}));
  const Id<Face> copy = brep.faces.add(brep.faces[kFace]);
  EXPECT_EQ(faults(brep), (Codes{"edge-non-manifold", "topology-invalid"}));
  brep.bodies[kBody].shells[0].faces.push_back(copy);
  EXPECT_EQ(faults(brep), Codes{"edge-non-manifold"});
}

TEST(Validate, ShellsThatShareAnEdge) {
  Brep brep = healed(block({1, 2, 3}));
  std::vector<Id<Face>> rest = brep.bodies[kBody].shells[0].faces;
  brep.bodies[kBody] = {false, {{{rest.back()}}}};
  rest.pop_back();
  brep.bodies.add({false, {{rest}}});
  EXPECT_EQ(faults(brep), Codes{"topology-invalid"});
}

TEST(Validate, FreeEdgesAreChainedAndTheirGapMeasured) {
  Brep brep = flat({square()});
  add_sheet(brep, Plane{}, {uv_rectangle({{10.25, 15}, {0, 10}})});
  const Diagnostic longest = finding(brep, "free-edges");
  EXPECT_EQ(longest.entity, "F1");
  EXPECT_NEAR(longest.size.value(), 0.25, 1e-12);
  EXPECT_EQ(longest.message,
            "a chain of 4 free edges, 40 mm long, runs through (10, 5, 0); "
            "the nearest free edge of another face is 0.25 mm away");
}

TEST(Validate, ManyFindingsAreCounted) {
  Brep brep;
  for (int i = 0; i < 500; ++i) add_sheet(brep, Plane{{.origin = {2.0 * i, 0, 0}}}, {square(1)});
  const Report report = findings(brep);
  ASSERT_EQ(report.size(), 22U);
  EXPECT_EQ(report[20].message, "480 more of this kind are not listed");
}

TEST(Validate, StatisticsNameTheWidestEdge) {
  Brep brep = with_tolerance(flat({square()}), 1e-4);
  brep.edges[kEdge].tolerance = 0.02;
  brep.edges[kEdge].source = {'D', 143};
  EXPECT_EQ(finding(brep, "tolerance-statistics").entity, "D143");
  EXPECT_EQ(finding(brep, "tolerance-statistics").size, 0.02);
}

}  // namespace
}  // namespace tenon::test
