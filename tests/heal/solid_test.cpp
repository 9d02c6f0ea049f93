// Faces into shells and solids.
#include <gtest/gtest.h>

#include "geom/sweep.hpp"
#include "geom/transform.hpp"
#include "outcome.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

Draft block_at(const Vec3& corner, const Vec3& size) { return moved(block(size), translation(corner)); }

TEST(Sew, BlockHasTheTopologyOfABlock) {
  const Outcome healed(block({1, 2, 3}));
  EXPECT_EQ(healed.solids, 1);
  EXPECT_EQ(healed.brep.edges.size(), 12);
  EXPECT_EQ(healed.brep.vertices.size(), 8);
  EXPECT_NEAR(healed.volume, 6, 1e-12);
}

TEST(Sew, MissingFaceLeavesASheet) {
  Draft draft = block({1, 2, 3});
  draft.faces.pop_back();
  const Outcome healed(draft);
  EXPECT_EQ(healed.solids, 0);
  EXPECT_EQ(healed.brep.bodies.size(), 1);
  EXPECT_EQ(free_edges(healed.brep).size(), 4);
}

Draft with_lid_lifted(double gap) {
  Draft draft = block({10, 10, 10});
  draft.faces[1] = moved({{draft.faces[1]}}, translation({0, 0, gap})).faces[0];
  return draft;
}

TEST(Sew, GapIsBridgedUpToTheLargestRepairAndRecorded) {
  const Outcome bridged(with_lid_lifted(0.01));
  EXPECT_EQ(bridged.solids, 1);
  EXPECT_NEAR(max_tolerance(bridged.brep), 0.01, 1e-12);
  EXPECT_TRUE(bridged.says("edge-gap-bridged"));
  EXPECT_EQ(Outcome(with_lid_lifted(0.01), {.max_repair = 0.009}).solids, 0);
  EXPECT_EQ(Outcome(with_lid_lifted(0.1)).solids, 0);
  EXPECT_EQ(Outcome(with_lid_lifted(0.1), {.max_repair = 0.11}).solids, 1);
}

TEST(Sew, OffJoinsNothing) {
  const Outcome healed(block({1, 2, 3}), {Healing::Level::off});
  EXPECT_EQ(healed.brep.bodies.size(), 6);
  EXPECT_EQ(free_edges(healed.brep).size(), 24);
}

TEST(Sew, WallThinnerThanTheLargestRepairSurvives) {
  const Outcome healed(block({100, 100, 0.005}));
  EXPECT_EQ(healed.brep.faces.size(), 6);
  EXPECT_NEAR(healed.volume, 50, 1e-9);
}

TEST(Sew, OpenEndOfAThinBladeIsNotZipped) {
  Draft draft = block({0.5, 0.09, 100});
  draft.faces.erase(draft.faces.begin());
  EXPECT_EQ(free_edges(Outcome(draft).brep).size(), 4);
}

TEST(Sew, WildFaceDoesNotSetTheScale) {
  Draft draft = block({1, 2, 3});
  draft.faces.push_back(box_face(Plane{{{0, 0, 9}}}, {{0, 1e12}, {0, 1e12}}));
  const Outcome healed(draft);
  EXPECT_EQ(healed.brep.faces.size(), 7);
  EXPECT_NEAR(healed.volume, 6, 1e-12);
}

TEST(Shells, MoebiusBandIsCutOpen) {
  const auto rung = [](int i) {
    const double angle = kTurn * i / 6;
    const Vec3 outward{std::cos(angle), std::sin(angle), 0};
    const Vec3 across = outward * std::cos(angle / 2) + Vec3{0, 0, std::sin(angle / 2)};
    return to_nurbs(segment(outward * 5 - across, outward * 5 + across).curve, {0, 1});
  };
  Draft draft;
  for (int i = 0; i < 6; ++i) draft.faces.push_back({ruled(rung(i), rung(i + 1))});
  const Outcome healed(draft);
  EXPECT_TRUE(healed.says("shell-one-sided"));
  EXPECT_EQ(free_edges(healed.brep).size(), 14);
}

TEST(Sew, EdgesAreCutAtTJunctions) {
  Draft draft = block({4, 2, 3});
  const Surface lid = draft.faces[1].surface;
  draft.faces[1] = box_face(lid, {{0, 1}, {0, 2}});
  draft.faces.push_back(box_face(lid, {{1, 4}, {0, 0.5}}));
  draft.faces.push_back(box_face(lid, {{1, 4}, {0.5, 2}}));
  const Outcome healed(draft);
  EXPECT_EQ(healed.brep.vertices.size(), 12);
  EXPECT_NEAR(healed.volume, 24, 1e-12);
}

TEST(Sew, FacesThatOverlapALittle) {
  Draft draft = block({4, 2, 3});
  const Surface lid = draft.faces[1].surface;
  draft.faces[1] = box_face(lid, {{0, 1.001}, {0, 2}});
  draft.faces.push_back(box_face(lid, {{1, 4}, {0, 2}}));
  const Outcome healed(draft);
  EXPECT_EQ(healed.solids, 1);
  EXPECT_NEAR(healed.volume, 24, 1e-2);
}

TEST(Sew, DuplicateFaceIsRemovedOnlyByFullHealing) {
  Draft draft = cylinder(1, 2);
  draft.faces.push_back(draft.faces[0]);
  const Outcome full(draft), safe(draft, {Healing::Level::safe});
  EXPECT_TRUE(full.says("face-duplicate"));
  EXPECT_EQ(full.brep.faces.size(), 3);
  EXPECT_NEAR(full.volume, kTurn, 1e-9);
  EXPECT_EQ(safe.brep.faces.size(), 4);
  EXPECT_NEAR(safe.volume, kTurn, 1e-9);
}

TEST(Sew, SpheresThatAreSeparateSolidsAreNotDuplicates) {
  Draft draft = together(sphere(1), sphere(1));
  EXPECT_EQ(Outcome(draft).solids, 1);
  draft.groups = {{.solid = true}, {.solid = true}};
  draft.faces[0].group = 0;
  draft.faces[1].group = 1;
  EXPECT_EQ(Outcome(draft).solids, 2);
}

TEST(Sew, HemispheresShareAllTheirEdgesButAreNotDuplicates) {
  const Outcome healed(
      Draft{{box_face(Sphere{}, {{0, kTurn}, {0, kPi / 2}}), box_face(Sphere{}, {{0, kTurn}, {-kPi / 2, 0}})}});
  EXPECT_NEAR(healed.volume, 4 * kPi / 3, 1e-9);
}

TEST(Shells, SolidsThatTouchAlongAnEdge) {
  const Outcome healed(together(block({1, 1, 1}), block_at({1, 1, 0}, {2, 2, 1})));
  EXPECT_EQ(healed.solids, 2);
  EXPECT_EQ(healed.brep.vertices.size(), 16);
  EXPECT_NEAR(healed.volume, 5, 1e-12);
}

TEST(Shells, StackOfSolidsThatTouchAlongFaces) {
  Draft draft;
  for (const double x : {0, 1, 2}) {
    for (const double y : {0, 1}) {
      for (const double z : {0, 1}) draft = together(draft, block_at({x, y, z}, {1, 1, 1}));
    }
  }
  const Outcome healed(draft);
  EXPECT_EQ(healed.solids, 12);
  EXPECT_NEAR(healed.volume, 12, 1e-12);
  EXPECT_TRUE(free_edges(healed.brep).empty());
}

TEST(Shells, TouchingSolidsThatAreCloserToEachOtherThanToThemselves) {
  Draft half = block({2, 2, 1});
  half.faces[2] = moved({{half.faces[2]}}, translation({0, -1e-4, 0})).faces[0];
  const Outcome healed(together(half, moved(half, {.z = {0, 0, -1}})));
  EXPECT_EQ(healed.solids, 2);
  EXPECT_NEAR(healed.volume, 8, 1e-3);
}

TEST(Shells, VoidsNestAndALumpInAVoidIsASolid) {
  const Draft draft = together(together(sphere(1), block_at({-5, -5, -5}, {10, 10, 10})), sphere(3));
  const Outcome healed(draft);
  EXPECT_EQ(healed.solids, 2);
  EXPECT_NEAR(healed.volume, 1000 - 4 * kPi / 3 * 26, 1e-7);
}

TEST(Shells, PinInAHoleIsNotAVoid) {
  const Draft pin = moved(cylinder(1, 2), translation({5, 5, 1}));
  const Outcome healed(together(drilled_block({10, 10, 4}, 1), pin));
  EXPECT_EQ(healed.solids, 2);
  EXPECT_NEAR(healed.volume, 400 - 2 * kPi, 1e-7);
}

TEST(Shells, StatedSolidsStayApartAndKeepTheirNames) {
  Draft draft = together(block({9, 9, 9}), block_at({1, 1, 1}, {1, 1, 1}));
  draft.groups = {{true, {"outer"}}, {true, {"insert"}}};
  for (std::size_t i = 0; i < draft.faces.size(); ++i) draft.faces[i].group = i < 6 ? 0 : 1;
  const Outcome healed(draft);
  ASSERT_EQ(healed.solids, 2);
  EXPECT_EQ(healed.brep.bodies[Id<Body>(1)].attributes.name, "insert");
}

TEST(Shells, GroupsThatDoNotCloseAreSewnTogether) {
  Draft draft = block({1, 2, 3});
  draft.groups.resize(2);
  for (std::size_t i = 0; i < draft.faces.size(); ++i) draft.faces[i].group = static_cast<int>(i % 2);
  EXPECT_NEAR(Outcome(draft).volume, 6, 1e-12);
}

TEST(Recognition, SplinesBecomeAnalyticAgain) {
  const Outcome healed(as_splines(drilled_block({6, 8, 2}, 1)));
  for (const Face& face : healed.brep.faces) EXPECT_NE(frame_of(face.surface), nullptr);
  for (const Curve& curve : healed.brep.curves) EXPECT_FALSE(std::holds_alternative<NurbsCurve>(curve));
  EXPECT_TRUE(healed.says("shapes-recognized"));
}

}  // namespace
}  // namespace tenon::test
