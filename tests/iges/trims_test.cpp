#include <algorithm>
#include <map>

#include "geom/sweep.hpp"
#include "geom/transform.hpp"
#include "sample.hpp"

namespace tenon::test {
namespace {

constexpr UvBox kWindow{{0.2, 0.6}, {0.1, 0.5}};
constexpr UvBox kWindowOnSheet{{2, 6}, {1, 5}};
constexpr Box kWindowInSpace{{2, 1, 0}, {6, 5, 0}};

TrimLoop outer_loop(const Sample& sample, const std::string& notes = "") {
  const Result result = sample.read();
  EXPECT_EQ(result.notes(), notes);
  return result.face().loops.at(0);
}

std::vector<std::uint32_t> sources_of(const TrimLoop& loop) {
  std::vector<std::uint32_t> numbers;
  for (const Trim& trim : loop) numbers.push_back(trim.source.number);
  return numbers;
}

/// The edge of a quarter of the cylinder of radius 2 about z, from z = 1 to z = 3.
Pointer quarter_in_space(Sample& sample) {
  return sample.list(102, {sample.circle({0, 0, 1}, 2, {0, kPi / 2}), sample.line({0, 2, 1}, {0, 2, 3}),
                           sample.circle({0, 0, 3}, 2, {0, kPi / 2}), sample.line({2, 0, 3}, {2, 0, 1})});
}
constexpr Box kQuarter{{0, 0, 1}, {2, 2, 3}};

TEST(Trims, CurvesInSpaceAreUsedAndGetSketches) {
  Sample sample;
  const Pointer spatial = sample.rectangle(kWindowOnSheet);
  sample.trimmed(sample.sheet(), sample.polygon({{0.6, 0.5, 0}, {0.6, 0.1, 0}, {0.2, 0.1, 0}, {0.2, 0.5, 0}}), spatial,
                 1);
  const TrimLoop loop = outer_loop(sample);
  EXPECT_EQ(sources_of(loop), (std::vector<std::uint32_t>{3, 1, 7, 5}));
  for (const Trim& trim : loop) EXPECT_TRUE(near(trim.sketch.value().at(0.5) * 10, trim.arc.at(0.5)));
}

TEST(Trims, EitherVersionIsEnough) {
  Sample spatial;
  spatial.trimmed(spatial.sheet(), 0, spatial.rectangle(kWindowOnSheet));
  EXPECT_TRUE(near(box_of(outer_loop(spatial)), kWindowInSpace));

  Sample flat;
  flat.units = "1.,10,2HCM";
  flat.trimmed(flat.sheet(), flat.circle({0.5, 0.5, 7}, 0.25), 0, 0, {.matrix = flat.matrix(translation({0, 0, 1}))});
  const Trim circle = outer_loop(flat).at(0);
  for (const double t : {0.0, 1.0, 4.0})
    EXPECT_TRUE(near(point_at(circle.arc.curve, t), {50 + 25 * std::cos(t), 50 + 25 * std::sin(t), 10}, 1e-5));
  EXPECT_TRUE(near(circle.sketch.value().start(), {0.75, 0.5, 0}));
}

TEST(Trims, IsoLinesAreLiftedExactly) {
  Sample sample;
  const NurbsSurface half = extruded(to_nurbs(circular_arc({}, 2).curve, {0, kPi}), {0, 0, 4});
  sample.trimmed(sample.spline(half), sample.rectangle({{0, kPi / 2}, {0.25, 0.75}}), 0);
  const TrimLoop loop = outer_loop(sample);
  EXPECT_TRUE(near(box_of(loop), kQuarter));
  EXPECT_NEAR(length(loop.at(2).arc.at(0.3) - Vec3{0, 0, 3}), 2, 1e-14);
  EXPECT_TRUE(loop[2].reversed);
}

TEST(Trims, VersionsMayBeCutDifferently) {
  Sample sample;
  const Pointer halves =
      sample.list(102, {sample.circle({5, 5, 0}, 2, {0, kPi}), sample.circle({5, 5, 0}, 2, {kPi, kTurn})});
  sample.trimmed(sample.sheet(), sample.circle({0.5, 0.5, 0}, 0.2, {1, 1}), halves, 1);
  EXPECT_EQ(sources_of(outer_loop(sample)), (std::vector<std::uint32_t>{1, 3}));
}

TEST(Trims, PiecesMissingInSpaceComeFromThePlane) {
  Sample sample;
  const Pointer rims = sample.list(102, {sample.circle({}, 2), sample.circle({0, 0, 4}, 2)});
  sample.trimmed(sample.revolved(sample.line({2, 0, 0}, {2, 0, 4})), sample.rectangle({{0, 1}, {0, kTurn}}), rims);
  const TrimLoop loop = outer_loop(sample);
  ASSERT_EQ(loop.size(), 4);
  EXPECT_TRUE(near(loop[0].arc.at(0.5), {2, 0, 2}));
  EXPECT_EQ(loop[1].source.number, 3);
  EXPECT_EQ(loop[3].source.number, 1);
}

TEST(Trims, WhereTheVersionsDisagreeTheSoundOrPreferredOneWins) {
  const auto chosen = [](const std::vector<Vec3>& corners, bool closed, double preference) {
    Sample sample;
    Numbers data{2, static_cast<double>(corners.size() + closed)};
    for (std::size_t i = 0; i < corners.size() + closed; ++i)
      data.insert(data.end(), {corners[i % 3].x, corners[i % 3].y, corners[i % 3].z});
    const Pointer spatial = sample.add(106, data, {12}), sheet = sample.sheet();
    sample.trimmed(sheet, sample.rectangle(kWindow), spatial, preference);
    return box_of(outer_loop(sample, "warning D15 iges-trims-disagree"));
  };
  const std::vector<Vec3> triangle{{0, 0, 0}, {9, 0, 0}, {0, 9, 0}}, raised{{0, 0, 3}, {9, 0, 3}, {0, 9, 3}};
  EXPECT_TRUE(near(chosen(triangle, true, 2), {{}, {9, 9, 0}}));
  EXPECT_TRUE(near(chosen(triangle, true, 3), {{}, {9, 9, 0}}));
  EXPECT_TRUE(near(chosen(triangle, true, 1), kWindowInSpace));
  EXPECT_TRUE(near(chosen(triangle, false, 2), kWindowInSpace));
  EXPECT_TRUE(near(chosen(raised, true, 2), kWindowInSpace));
}

TEST(Trims, EachSendersParametersOnARevolutionAreFoundFromSpace) {
  for (const Interval along : {Interval{0.25, 0.75}, Interval{1, 3}}) {
    for (const double quarter : {kPi / 2, 90.0, 0.25}) {
      for (const bool exchanged : {false, true}) {
        Sample sample;
        const Pointer spatial = quarter_in_space(sample);
        const Pointer flat = sample.rectangle(exchanged ? UvBox{{0, quarter}, along} : UvBox{along, {0, quarter}});
        sample.trimmed(sample.revolved(sample.line({2, 0, 0}, {2, 0, 4})), flat, spatial, 1);
        const TrimLoop loop = outer_loop(sample);
        EXPECT_TRUE(near(box_of(loop), kQuarter));
        EXPECT_EQ(std::ranges::max(sources_of(loop)), 7);
      }
    }
  }
}

TEST(Trims, WithoutSpaceTheRangeDecidesTheParameters) {
  for (const UvBox& written :
       {UvBox{{0.25, 0.75}, {0, kPi / 2}}, UvBox{{1, 3}, {0, kPi / 2}}, UvBox{{0.25, 0.75}, {0, 90}}}) {
    Sample sample;
    sample.trimmed(sample.revolved(sample.line({2, 0, 0}, {2, 0, 4})), sample.rectangle(written), 0);
    EXPECT_TRUE(near(box_of(outer_loop(sample)), kQuarter));
  }
  for (const UvBox& written :
       {UvBox{{0, 0.5}, {0.25, 0.75}}, UvBox{{0, kPi / 2}, {0.25, 0.75}}, UvBox{{0, kPi / 2}, {1, 3}}}) {
    Sample sample;
    sample.trimmed(sample.add(122, {sample.circle({}, 2, {0, kPi}), 2, 0, 4}), sample.rectangle(written), 0);
    EXPECT_TRUE(near(box_of(outer_loop(sample)), kQuarter));
  }
  Sample composite;
  const Pointer profile =
      composite.list(102, {composite.line({1, 0, 1}, {2, 0, 1}), composite.line({2, 0, 1}, {2, 0, 5})});
  composite.trimmed(composite.revolved(profile), composite.rectangle({{1, 1.5}, {0, kPi / 2}}), 0);
  EXPECT_TRUE(near(box_of(outer_loop(composite)), kQuarter));
}

TEST(Trims, AnalyticSurfacesInDegreesOrRadians) {
  for (const double quarter : {90.0, kPi / 2}) {
    const auto outline = [](int type, const UvBox& written) {
      Sample sample;
      const Pointer at = sample.point({}), z = sample.direction({0, 0, 1}), x = sample.direction({1, 0, 0});
      const std::map<int, Numbers> parameters{{190, {at, z, x}},
                                              {192, {at, z, 2, x}},
                                              {194, {at, z, 1, 45, x}},
                                              {196, {at, 2, z, x}},
                                              {198, {at, z, 3, 1, x}}};
      sample.trimmed(sample.add(type, parameters.at(type), {1}), sample.rectangle(written), 0);
      return box_of(outer_loop(sample));
    };
    EXPECT_TRUE(near(outline(190, kWindowOnSheet), kWindowInSpace));
    EXPECT_TRUE(near(outline(192, {{0, quarter}, {1, 3}}), kQuarter));
    EXPECT_TRUE(near(outline(194, {{0, quarter}, {0, 2}}), {{}, {3, 3, 2}}));
    EXPECT_TRUE(near(outline(196, {{0, quarter}, {0, quarter}}), {{}, {2, 2, 2}}));
    EXPECT_TRUE(near(outline(198, {{0, quarter}, {0, quarter}}), {{0, -4, 0}, {4, 0, 1}}));
  }
}

TEST(Trims, ClosedSurfacesSayWhichSideIsMeant) {
  const Transform upright = rotation({}, {1, 0, 0}, kPi / 2);
  Sample drawn;
  const Pointer meridian = drawn.circle({}, 2, {-kPi / 2, kPi / 2}, {.matrix = drawn.matrix(upright)});
  const Pointer equator = drawn.circle({}, 2);
  drawn.trimmed(drawn.revolved(meridian), drawn.rectangle({{1.5 * kPi, kTurn}, {0, kTurn}}), equator);
  EXPECT_LT(drawn.read().face().inside.value().z, -1);
  EXPECT_EQ(drawn.read().notes(), "");

  Sample ranged;
  const Pointer quarter = ranged.circle({}, 2, {0, kPi / 2}, {.matrix = ranged.matrix(upright)});
  ranged.trimmed(ranged.revolved(quarter), 0, ranged.circle({}, 2));
  EXPECT_LT(ranged.read().face().outside.value().z, -1);

  // A line right round the parameter plane bounds nothing there.
  Sample wrapped;
  const Pointer ball =
      wrapped.add(196, {wrapped.point({}), 2, wrapped.direction({0, 0, 1}), wrapped.direction({1, 0, 0})}, {1});
  wrapped.trimmed(ball, wrapped.line({0, 10, 0}, {360, 10, 0}), 0);
  EXPECT_FALSE(wrapped.read().face().inside);
}

TEST(Trims, LoopsMayCrossASplinesSeam) {
  Sample sample;
  const NurbsSurface tube = extruded(to_nurbs(circular_arc({}, 2).curve, {0, kTurn}), {0, 0, 4});
  sample.trimmed(sample.spline(tube), sample.rectangle({{1.5 * kPi, 2.5 * kPi}, {0.25, 0.75}}), 0);
  EXPECT_TRUE(near(box_of(outer_loop(sample)), {{0, -2, 1}, {2, 2, 3}}, 1e-5));
  EXPECT_GT(sample.read().face().inside.value().x, 1.9);
}

TEST(Trims, NaturalOutlineWithHoles) {
  Sample sample;
  const Pointer sheet = sample.sheet();
  sample.add(144, {sheet, 0, 1, 0, sample.add(142, {0, sheet, sample.rectangle(kWindow), 0, 1})});
  const DraftFace face = sample.read().face();
  EXPECT_TRUE(near(box_of(face.loops.at(0)), {{}, {10, 10, 0}}));
  EXPECT_TRUE(near(box_of(face.loops.at(1)), kWindowInSpace));
}

TEST(Trims, BoundedSurfaceWithSensesAndSeveralFlatCurves) {
  Sample sample;
  const Pointer sheet = sample.sheet();
  const Pointer arc = sample.circle({5, 5, 0}, 2, {0, kPi}), chord = sample.line({7, 5, 0}, {3, 5, 0});
  const Pointer right = sample.circle({0.5, 0.5, 0}, 0.2, {0, 1}), left = sample.circle({0.5, 0.5, 0}, 0.2, {1, kPi});
  const Pointer boundary =
      sample.add(141, {1, 1, sheet, 2, arc, 1, 2, right, left, chord, 2, 1, sample.line({0.3, 0.5, 0}, {0.7, 0.5, 0})});
  sample.add(143, {1, sheet, 1, boundary});
  const TrimLoop loop = outer_loop(sample);
  EXPECT_EQ(sources_of(loop), (std::vector<std::uint32_t>{3, 5}));
  EXPECT_NEAR(winding_of(loop).z, 4 * kPi, 0.01);
}

TEST(Trims, ABadBoundaryCostsAsLittleAsPossible) {
  Sample sample;
  const Pointer bad = sample.add_text(110, "0,0,oops"), sheet = sample.sheet();
  const Pointer outer = sample.add(142, {0, sheet, sample.rectangle(kWindow), bad, 2});
  const Pointer hole = sample.add(142, {0, sheet, 0, bad, 2});
  sample.add(144, {sheet, 1, 1, outer, hole});
  sample.add(144, {sheet, 1, 0, hole});
  const Result result = sample.read();
  EXPECT_EQ(result.notes(), "warning D15 iges-trim-replaced; error D19 iges-bad-entity; error D21 iges-bad-entity");
  EXPECT_EQ(result.report[2].message,
            "the trimmed surface is left out: D1 (line) has \"oops\" where a finite number should be");
  EXPECT_EQ(result.face().loops.size(), 1);
}

TEST(Trims, AFreeCurveOnASurfaceIsAWire) {
  Sample sample;
  sample.add(142, {0, sample.sheet(), sample.line({0.8, 0.5, 0}, {0.2, 0.5, 0}), 0, 1});
  EXPECT_TRUE(near(sample.read().arc().end(), {2, 5, 0}));
  EXPECT_EQ(sample.read().draft().faces.size(), 1);
}

/// Each face looks away from `center`, or towards it, and lies on the left of its loop.
void expect_facing(std::span<const DraftFace> faces, const Vec3& center, bool outward) {
  for (const DraftFace& face : faces) {
    const Vec3 middle = box_of(face.loops.at(0)).center();
    EXPECT_EQ(face.outline, Outline::directed);
    EXPECT_EQ(dot(normal_of(face, middle), middle - center) > 0, outward);
    EXPECT_GT(dot(winding_of(face.loops[0]), normal_at(face.surface, {})), 0);
  }
}

TEST(Breps, ASolidWithAVoidIsOneGroupOfDirectedFaces) {
  for (const double mirror : {1.0, -1.0}) {
    Sample sample;
    const Pointer outer = sample.block_shell({}, {4, 4, 4}), inner = sample.block_shell({1, 1, 1}, {3, 3, 3});
    sample.add(186, {outer, 1, 1, inner, 0},
               {.matrix = sample.matrix({.x = {mirror, 0, 0}}), .color = 3, .label = "BOX"});
    const Result result = sample.read();
    EXPECT_EQ(result.notes(), "");
    const Draft& draft = result.draft();
    ASSERT_EQ(draft.faces.size(), 12);
    expect_facing(std::span(draft.faces).first(6), {2 * mirror, 2, 2}, true);
    expect_facing(std::span(draft.faces).last(6), {2 * mirror, 2, 2}, false);
    const FaceGroup& group = draft.groups.at(draft.faces[11].group);
    EXPECT_TRUE(group.solid);
    EXPECT_EQ(group.attributes.name, "BOX");
    EXPECT_EQ(draft.faces[0].group, draft.faces[11].group);
  }
}

TEST(Breps, EdgeKeysPairUpWithinEachSolid) {
  Sample sample;
  const Pointer shell = sample.block_shell({}, {1, 1, 1});
  sample.add(186, {shell, 1, 0});
  sample.add(186, {shell, 1, 0}, {.matrix = sample.matrix(translation({5, 0, 0}))});
  std::map<std::uint64_t, int> uses;
  const Result result = sample.read();
  for (const DraftFace& face : result.draft().faces) {
    for (const Trim& trim : face.loops.at(0)) ++uses[trim.edge_key];
  }
  EXPECT_EQ(uses.size(), 24);
  for (const auto& [key, count] : uses) EXPECT_EQ(count, 2);
}

TEST(Breps, EdgesAreCutToTheirVerticesAndLoopsFollowTheSurface) {
  // The sender's normal on this cylinder points inward. The lines are too long, one backwards, and the rims whole.
  Sample sample;
  const Pointer corners = sample.add(502, {4, 0, -2, 1, 0, 2, 1, 0, 2, 3, 0, -2, 3}, {1});
  const Pointer edges = sample.add(
      504,
      {4, sample.circle({0, 0, 1}, 2), corners, 1, corners, 2, sample.line({0, 2, 9}, {0, 2, 0}),   corners, 2, corners,
       3, sample.circle({0, 0, 3}, 2), corners, 4, corners, 3, sample.line({0, -2, 0}, {0, -2, 9}), corners, 1, corners,
       4},
      {1});
  const Pointer loop =
      sample.add(508, {4, 0, edges, 4, 1, 0, 0, edges, 3, 1, 0, 0, edges, 2, 0, 0, 0, edges, 1, 0, 0}, {1});
  const Pointer face = sample.add(510, {sample.revolved(sample.line({2, 0, 0}, {2, 0, 4})), 1, 1, loop}, {1});
  sample.add(514, {1, face, 1}, {2});
  const Result result = sample.read();
  EXPECT_TRUE(near(box_of(result.face().loops.at(0)), {{0, -2, 1}, {2, 2, 3}}));
  EXPECT_TRUE(near(winding_of(result.face().loops[0]), {16, 0, 0}));
  EXPECT_TRUE(near(normal_of(result.face(), {2, 0, 2}), {-1, 0, 0}));
  EXPECT_FALSE(result.draft().groups.at(result.face().group).solid);
}

TEST(Breps, FlatCurvesAreSketchesAndStandInForBadEdges) {
  Sample sample;
  const Pointer corners = sample.add(502, {2, 7, 5, 0, 3, 5, 0}, {1});
  const Pointer edges = sample.add(
      504, {2, sample.circle({5, 5, 0}, 2, {0, kPi}), corners, 1, corners, 2, 999, corners, 2, corners, 1}, {1});
  const Pointer arc = sample.circle({0.5, 0.5, 0}, 0.2, {0, kPi}), chord = sample.line({0.3, 0.5, 0}, {0.7, 0.5, 0});
  const Pointer loop =
      sample.add(508, {3, 0, edges, 1, 1, 1, 0, arc, 1, corners, 2, 1, 0, 0, edges, 2, 1, 1, 1, chord}, {1});
  sample.add(510, {sample.sheet(), 1, 1, loop}, {1});
  const TrimLoop trims = outer_loop(sample, "warning D11 iges-trim-replaced");
  ASSERT_EQ(trims.size(), 3);
  EXPECT_TRUE(near(trims[0].sketch.value().at(0.5), {0.5, 0.7, 0}));
  EXPECT_EQ(trims[1].arc.start(), trims[1].arc.end());
  EXPECT_TRUE(near(trims[2].arc.end(), {7, 5, 0}));
}

}  // namespace
}  // namespace tenon::test
