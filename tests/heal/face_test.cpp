// One face at a time: boundaries as senders write them.
#include <gtest/gtest.h>

#include "geom/fit.hpp"
#include "geom/transform.hpp"
#include "outcome.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

TrimLoop polygon(const std::vector<Vec3>& corners) {
  TrimLoop loop;
  for (std::size_t i = 0; i < corners.size(); ++i)
    loop.push_back({segment(corners[i], corners[(i + 1) % corners.size()])});
  return loop;
}

TrimLoop square() { return polygon({{0, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 4, 0}}); }

TrimLoop ring(double radius, double height, double start = 0) {
  return loop_of({circular_arc({{0, 0, height}}, radius, {start, start + kTurn})});
}

Outcome face(DraftFace draft) { return Outcome(Draft{{std::move(draft)}}); }

TEST(Boundary, TrimsOutOfOrderAndBackwards) {
  TrimLoop loop = square();
  std::swap(loop[1], loop[2]);
  loop[3].arc = reversed(loop[3].arc);
  const Outcome healed = face({Plane{}, {loop}});
  EXPECT_NEAR(healed.area, 16, 1e-12);
  EXPECT_EQ(healed.brep.edges.size(), 4);
  EXPECT_TRUE(healed.says("trim-reordered"));
}

TEST(Boundary, SmallGapIsBridgedAndRecorded) {
  TrimLoop loop = square();
  loop[0].arc = segment({0.002, 0, 0}, {4, 0, 0});
  const Outcome healed = face({Plane{}, {loop}});
  EXPECT_NEAR(healed.area, 16, 1e-12);
  EXPECT_NEAR(max_tolerance(healed.brep), 0.001, 1e-12);
  EXPECT_TRUE(healed.says("trim-gap-closed"));
}

TEST(Boundary, MissingTrimIsFilled) {
  TrimLoop loop = square();
  loop.pop_back();
  const Outcome healed = face({Plane{}, {loop}});
  EXPECT_NEAR(healed.area, 16, 1e-12);
  EXPECT_TRUE(healed.says("trim-gap-filled"));
}

TEST(Boundary, HoleGivenFirstAndTheWrongWayRound) {
  const Outcome healed = face({Plane{}, {loop_of({circular_arc({{2, 2, 0}}, 1)}), square()}});
  EXPECT_NEAR(healed.area, 16 - kPi, 1e-9);
  EXPECT_EQ(healed.brep.faces.begin()->loops[0].size(), 4);
}

TEST(Boundary, RingThinnerThanACoarsePolygon) {
  EXPECT_NEAR(face({Plane{}, {ring(9.999, 0, 0.2), ring(10, 0)}}).area, kPi * (100 - 9.999 * 9.999), 1e-8);
}

TEST(Boundary, MissingTrimFollowsACurvedSurface) {
  DraftFace draft = box_face(Cylinder{{}, 2}, {{0, 2}, {0, 3}});
  draft.loops[0].erase(draft.loops[0].begin());
  const Outcome healed = face(draft);
  EXPECT_NEAR(healed.area, 12, 1e-5);
  EXPECT_LT(max_tolerance(healed.brep), 1e-5);
}

TEST(Boundary, SlitToAHoleIsRemoved) {
  TrimLoop loop = square();
  const Arc hole = circular_arc({{2, 2, 0}}, 1);
  loop.insert(loop.end(), {{segment({}, hole.start())}, {hole, true}, {segment(hole.start(), {})}});
  const Outcome healed = face({Plane{}, {loop}});
  EXPECT_NEAR(healed.area, 16 - kPi, 1e-9);
  EXPECT_EQ(healed.brep.edges.size(), 5);
}

TEST(Boundary, BadFaceCostsOnlyItself) {
  Draft draft = block({1, 2, 3});
  draft.faces.push_back({.surface = Cylinder{{}, 1}, .loops = {ring(1, 9)}, .attributes = {.source = {'D', 7}}});
  const Outcome healed(draft);
  EXPECT_NEAR(healed.volume, 6, 1e-12);
  const auto lost = std::ranges::find(healed.report, "face-lost", &Diagnostic::code);
  ASSERT_NE(lost, healed.report.end());
  EXPECT_EQ(lost->entity, "D7");
  EXPECT_EQ(lost->severity, Severity::error);
}

TEST(Seam, TubeBetweenRimsThatStartApart) {
  const Outcome healed = face({Cylinder{{}, 2}, {ring(2, 0, 1), ring(2, 5, 2.5)}});
  EXPECT_NEAR(healed.area, 20 * kPi, 1e-8);
  EXPECT_EQ(healed.brep.faces.begin()->loops.size(), 1);
  EXPECT_LT(max_tolerance(healed.brep), 1e-12);
}

TEST(Seam, HoleOnTheSeamOfATube) {
  const Surface tube = Cylinder{{}, 2};
  const Outcome healed = face({tube, {ring(2, 0), ring(2, 5), box_outline(tube, {{-0.5, 0.5}, {2, 3}})}});
  EXPECT_NEAR(healed.area, 20 * kPi - 2, 1e-8);
  EXPECT_EQ(healed.brep.faces.begin()->loops.size(), 2);
}

TEST(Seam, LoopAcrossTheSeamOfAClosedSpline) {
  const Surface tube = Cylinder{{}, 2};
  const DraftFace draft{to_nurbs(tube, {{0, kTurn}, {0, 5}}), {box_outline(tube, {{-1, 0.5}, {1, 3}})}};
  const Outcome healed(Draft{{draft}}, {Healing::Level::off});
  EXPECT_TRUE(std::holds_alternative<NurbsSurface>(healed.brep.faces.begin()->surface));
  EXPECT_NEAR(healed.area, 6, 1e-6);
}

TEST(Seam, HelicalStripSpansSeveralTurns) {
  const auto helix = [](double lift) {
    const auto at = [lift](double t) { return Vec3{std::cos(t), std::sin(t), t / 5 + lift}; };
    return Arc{fit_curve(at, angle_breaks({0, 20}), 1e-10).curve, {0, 20}};
  };
  const Arc low = helix(0), high = helix(0.5);
  const Outcome healed =
      face({Cylinder{}, {loop_of({low, segment(low.end(), high.end()), high, segment(high.start(), low.start())})}});
  EXPECT_NEAR(healed.area, 10, 1e-6);
}

TEST(Pole, ConeWithOneRimEndsAtItsApex) { EXPECT_NEAR(face({Cone{{}, 3, -0.75}, {ring(3, 0)}}).area, 15 * kPi, 1e-8); }

TEST(Pole, CapIsChosenByWitnessThenDirectionThenSize) {
  const double small = kTurn * 5 * 2, large = kTurn * 5 * 8;
  const DraftFace cap{Sphere{{}, 5}, {ring(4, 3)}};
  EXPECT_NEAR(face(cap).area, small, 1e-7);

  DraftFace directed = cap;
  directed.outline = Outline::directed;
  reverse_loop(directed.loops[0]);
  EXPECT_NEAR(face(directed).area, large, 1e-7);
  directed.inside = Vec3{3, 0, 4};
  EXPECT_NEAR(face(directed).area, small, 1e-7);

  DraftFace witnessed = cap;
  witnessed.outside = Vec3{3, 0, 4};
  EXPECT_NEAR(face(witnessed).area, large, 1e-7);
}

TEST(Pole, LunesOnEitherSideOfTwoMeridians) {
  for (const double angle : {1.0, 5.0}) {
    DraftFace lune = box_face(Sphere{{}, 2}, {{0.5, 0.5 + angle}, {-kPi / 2, kPi / 2}});
    lune.outline = Outline::first_loop;
    EXPECT_NEAR(face(lune).area, 8 * angle, 1e-8);
    reverse_loop(lune.loops[0]);
    EXPECT_NEAR(face(lune).area, 8 * angle, 1e-8);
  }
}

TEST(Pole, RimThroughBothPoles) {
  const Arc rim = circular_arc(Frame::along({}, {0, 1, 0}, {1, 0, 1}), 2);
  const Outcome healed = face({.surface = Sphere{{}, 2}, .loops = {loop_of({rim})}, .inside = Vec3{0, -2, 0}});
  EXPECT_NEAR(healed.area, 8 * kPi, 1e-7);
  const FaceIntegral integral = integrate_face(healed.brep, *healed.brep.faces.begin(), {}, 1e-9);
  EXPECT_NEAR(integral.area_moment.y / integral.area, -1, 1e-7);
}

TEST(Pole, HemisphereWithNoWitnessIsOnTheLeftOfItsRim) {
  for (const double side : {1.0, -1.0}) {
    const Arc rim = circular_arc(Frame::along({}, {0, side, 0}, {0, 0, 1}), 2);
    const Outcome healed = face({Sphere{{}, 2}, {loop_of({rim})}});
    const FaceIntegral integral = integrate_face(healed.brep, *healed.brep.faces.begin(), {}, 1e-9);
    EXPECT_NEAR(integral.area_moment.y / integral.area, side, 1e-7);
  }
}

TEST(Pole, CornerThatJustMissesThePoleOnAnySide) {
  for (const double miss : {1e-6, 1e-5, 1e-4, 1e-3}) {
    for (int side = 0; side < 8; ++side) {
      const Transform tilt = rotation({}, {std::cos(side * kPi / 4), std::sin(side * kPi / 4), 0}, miss);
      DraftFace octant = moved({{box_face(Sphere{}, {{0, kPi / 2}, {0, kPi / 2}})}}, tilt).faces[0];
      octant.surface = Sphere{};
      EXPECT_NEAR(face(octant).area, kPi / 2, 1e-6) << miss << " on side " << side;
    }
  }
}

TEST(Pole, SphereLessAnOctant) {
  DraftFace rest = box_face(Sphere{}, {{0, kPi / 2}, {0, kPi / 2}});
  std::swap(rest.inside, rest.outside);
  EXPECT_NEAR(face(rest).area, 3.5 * kPi, 1e-8);
}

TEST(ClosedSurface, LoopMayBeAHoleInTheWhole) {
  DraftFace holed = box_face(Torus{{}, 5, 1}, {{-0.5, 0.5}, {-1, 1}});
  const double hole = face(holed).area;
  EXPECT_NEAR(hole, 10 + 2 * std::sin(1), 1e-8);
  holed.inside.reset();
  reverse_loop(holed.loops[0]);
  EXPECT_NEAR(face(holed).area, 20 * kPi * kPi - hole, 1e-7);
}

TEST(ClosedSurface, ASplineWhoseOnlyLoopIsAPointIsWhole) {
  Draft egg = ellipsoid({1, 2, 3});
  egg.faces.at(0).loops = {{{segment({0, 0, 3}, {0, 0, 3 + 1e-12})}}};
  const Outcome outcome(together(moved(block({1, 2, 3}), {.origin = {9, 0, 0}}), egg));  // The block sets the scale.
  EXPECT_EQ(outcome.solids, 2);
  EXPECT_NEAR(outcome.volume, 6 + 8 * kPi, 1e-6);
}

TEST(ClosedSurface, TorusKeepsTheSideThatItsSeamIsOn) {
  for (const double angle : {1.0, 5.0}) {
    DraftFace bend = box_face(Torus{{}, 5, 1}, {{2, 2 + angle}, {0, kTurn}});
    bend.inside.reset();
    bend.outline = Outline::first_loop;
    EXPECT_NEAR(face(bend).area, 5 * angle * kTurn, 1e-7);
  }
}

TEST(ClosedSurface, AppleAndLemonAreSolids) {
  for (const double major : {0.5, -0.5}) {
    const double reach = std::acos(-major);
    const Outcome healed = face({Torus{{}, major, 1}});
    EXPECT_EQ(healed.solids, 1);
    EXPECT_NEAR(healed.area, 2 * kTurn * (major * reach + std::sin(reach)), 1e-8);
  }
}

}  // namespace
}  // namespace tenon::test
