#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "polygons.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

constexpr Color kRed{1, 0, 0}, kBlue{0, 0, 1};

Polygons cube(double from = 0, double to = 10) { return box({from, from, from}, {to, to, to}); }

Polygons without(Polygons polygons, int position) {
  polygons.erase(polygons.begin() + position);
  return polygons;
}

void expect_solids(const Healed& got, std::uint64_t solids, std::uint64_t faces, double volume, double slack = 1e-12) {
  EXPECT_EQ(got.counts.solids, solids);
  EXPECT_EQ(got.counts.faces, faces);
  EXPECT_EQ(got.counts.free_edges, 0U);
  EXPECT_NEAR(got.measures.volume, volume, slack * volume);
}

TEST(Facets, ATriangulatedCubeHasSixFacesTwelveEdgesAndEightVertices) {
  const Healed got(triangulated(cube()));
  expect_solids(got, 1, 6, 1000);
  EXPECT_EQ(got.brep().edges.size(), 12U);
  EXPECT_EQ(got.brep().vertices.size(), 8U);
  EXPECT_EQ(got.measures.max_tolerance, 0);
}

TEST(Facets, SlitPolygonsAndTJunctionsMergeIntoFacesWithHoles) {
  const Healed got(bored_plate(12));
  expect_solids(got, 1, 6 + 4 * 12, 5 * (1600 - 4 * 3 * 16));
  EXPECT_EQ(std::ranges::count_if(got.brep().faces, [](const Face& face) { return face.loops.size() == 5; }), 2);
  EXPECT_EQ(got.brep().edges.size(), 12U + 4 * 36);
}

TEST(Facets, RoundingIsAllowedForAtAnySizeAndPlace) {
  for (const double scale : {0.05, 1.0, 5000.0}) {
    const Polygons plate = mapped(bored_plate(12), [&](const Vec3& p) { return p * scale; });
    const double volume = 7040 * scale * scale * scale;
    SCOPED_TRACE(scale);
    expect_solids(Healed(in_single_precision(askew(plate))), 1, 54, volume, 1e-6);
    expect_solids(Healed(in_single_precision(askew(plate, {2000 * scale, 0, 0}))), 1, 54, volume, 1e-4);
    expect_solids(Healed(in_six_digits(askew(plate, {100 * scale, 0, 0}))), 1, 54, volume, 1e-4);
    expect_solids(Healed(askew(in_six_digits(askew(plate)))), 1, 54, volume, 1e-5);
    expect_solids(Healed(askew(plate, {1e6, 0, 0})), 1, 54, volume, 1e-8);
  }
}

TEST(Facets, RoundedCornersMoveOntoTheirPlanesAndTheMoveIsReported) {
  const Healed got(in_six_digits(askew(triangulated(cube(0, 100)))));
  expect_solids(got, 1, 6, 1e6, 1e-5);
  EXPECT_LT(got.measures.max_tolerance, 1e-10);
  ASSERT_NE(find(got.report, "facets-merged"), nullptr);
  EXPECT_GT(find(got.report, "facets-merged")->size, 1e-6);
  EXPECT_LT(find(got.report, "facets-merged")->size, 1e-3);
}

TEST(Facets, AFineCurveAndAShallowStepAreNotMerged) {
  expect_solids(Healed(in_single_precision(prism(10, 10, 720))), 1, 722, 36000 * 10 * std::sin(kTurn / 720), 1e-6);
  const std::vector<Uv> step{{0, 0}, {100, 0}, {100, 10}, {50, 10}, {50, 10.001}, {0, 10.001}};
  expect_solids(Healed(extruded(step, 10)), 1, 8, 10000.5);
}

TEST(Facets, OrderAndDirectionOfThePolygonsDoNotMatter) {
  std::mt19937 random(5);
  for (int round = 0; round < 20; ++round) {
    Polygons polygons = triangulated(cube() + cube(2, 8) + cube(4, 6));
    std::ranges::shuffle(polygons, random);
    for (Polygon& polygon : polygons) {
      if (random() % 2 == 0) std::ranges::reverse(polygon);
    }
    const Healed got(polygons);
    expect_solids(got, 2, 18, 1000 - 216 + 8);
    EXPECT_NE(find(got.report, "faces-turned"), nullptr);
  }
}

TEST(Facets, AnotherSetIsAVoidOnlyIfItFacesInward) {
  expect_solids(Healed(Draft{.facets = {set_of(cube()), set_of(inside_out(cube(2, 8)))}}), 1, 12, 784);
  expect_solids(Healed(Draft{.facets = {set_of(cube()), set_of(cube(2, 8))}}), 2, 12, 1216);
}

TEST(Facets, ShellsThatCrossTouchOrOnlyShareABoxAreNotVoids) {
  expect_solids(Healed(cube() + cube(5, 12)), 2, 12, 1343);
  expect_solids(Healed(cube() + box({2, 2, 0}, {4, 4, 4})), 2, 12, 1016);
  const Polygons angle = extruded({{0, 0}, {10, 0}, {10, 2}, {2, 2}, {2, 10}, {0, 10}}, 10);
  expect_solids(Healed(angle + cube(4, 6)), 2, 14, 368);
}

TEST(Facets, SetsThatCloseTogetherKeepTheirNamesAndColoursOnFaces) {
  const Healed got(Draft{.facets = {set_of(without(cube(), 1), {"tub", kRed}), set_of({cube()[1]}, {"lid", kBlue})}});
  expect_solids(got, 1, 6, 1000);
  for (const Face& face : got.brep().faces) {
    const bool is_lid = frame_of(face.surface)->z.z > 0.5;
    EXPECT_EQ(face.attributes.name, is_lid ? "lid" : "tub");
    EXPECT_EQ(face.attributes.color, is_lid ? kBlue : kRed);
  }
}

TEST(Facets, CoplanarFacetsOfTwoColoursStayApart) {
  FacetSet set = set_of(triangulated(cube()), {"die"});
  set.colors.assign(12, kRed);
  EXPECT_EQ(Healed(Draft{.facets = {set}}).brep().bodies.begin()->attributes.color, kRed);
  set.colors[3] = kBlue;
  const Healed got(Draft{.facets = {set}});
  expect_solids(got, 1, 7, 1000);
  EXPECT_EQ(got.brep().bodies.begin()->attributes.name, "die");
  EXPECT_EQ(std::ranges::count_if(got.brep().faces, [](const Face& face) { return face.attributes.color == kBlue; }),
            1);
}

TEST(Facets, SolidsThatShareAFaceAnEdgeOrACornerStayApart) {
  for (const Vec3& at : {Vec3{10, 0, 0}, Vec3{10, 10, 0}, Vec3{10, 10, 10}}) {
    const Polygons both = cube() + box(at, at + Vec3{10, 10, 10});
    for (const Polygons& polygons : {both, triangulated(both), in_single_precision(askew(triangulated(both)))}) {
      const Healed got(polygons);
      expect_solids(got, 2, 12, 2000, 1e-6);
      EXPECT_EQ(got.brep().vertices.size(), 16U);
    }
  }
  Polygons stack;
  for (int i = 0; i < 27; ++i) {
    const Vec3 at{i % 3 * 1.0, std::floor(i % 9 / 3.0), std::floor(i / 9.0)};
    stack = stack + box(at, at + Vec3{1, 1, 1});
  }
  expect_solids(Healed(stack), 27, 162, 27);
}

TEST(Facets, AFinOrAPartitionIsASheetBesideTheSolid) {
  const Polygon fin{{10, 10, 0}, {15, 15, 0}, {15, 15, 10}, {10, 10, 10}};
  const Polygon wall{{0, 0, 0}, {10, 10, 0}, {10, 10, 10}, {0, 0, 10}};
  for (const Polygons& extra : {Polygons{fin}, inside_out({fin}), Polygons{wall}, inside_out({wall})}) {
    const Healed got(extra + triangulated(cube()));
    EXPECT_EQ(got.counts, (Counts{.faces = 7, .solids = 1, .sheets = 1, .free_edges = 4}));
    EXPECT_NEAR(got.measures.volume, 1000, 1e-9);
  }
}

TEST(Facets, BothSidesOfATwoSidedShapeAreKept) {
  const Polygons tub = without(cube(), 1);
  for (const Polygons& back : {inside_out(tub), triangulated(inside_out(tub))}) {
    const Healed sheets(triangulated(tub) + back);
    EXPECT_EQ(sheets.counts, (Counts{.faces = 10, .sheets = 2, .free_edges = 8}));
    EXPECT_NEAR(sheets.measures.area, 1000, 1e-9);
  }
  for (const Polygons& back : {inside_out(cube()), triangulated(inside_out(cube()))}) {
    const Healed solid(back + triangulated(cube()));
    EXPECT_EQ(solid.counts, (Counts{.faces = 12, .solids = 1, .sheets = 1}));
    EXPECT_NEAR(solid.measures.volume, 1000, 1e-9);
  }
}

TEST(Facets, ARepeatWithinASetIsDroppedOnlyByFullHealing) {
  const Healed twice(cube() + cube());
  expect_solids(twice, 1, 6, 1000);
  EXPECT_NE(find(twice.report, "facets-duplicate"), nullptr);
  expect_solids(Healed(cube() + Polygons{cube()[2]}), 1, 6, 1000);
  expect_solids(Healed(cube() + cube(), {.level = Healing::Level::safe}), 2, 12, 2000);
  expect_solids(Healed(Draft{.facets = {set_of(cube()), set_of(cube())}}), 2, 12, 2000);
}

TEST(Facets, PolygonsWithoutAreaLeaveNoTrace) {
  Polygons polygons = cube();
  polygons[1].insert(polygons[1].begin() + 1, {{0, 0, 10}, {3, 0, 10}, {7, 0, 10}});
  polygons.push_back({{0, 0, 10}, {10, 0, 10}, {7, 0, 10}, {3, 0, 10}});  // It closes the T-junctions.
  polygons.push_back({{20, 0, 0}, {21, 0, 0}, {25, 0, 0}});
  polygons.push_back({{0, 0, 0}, {0, 0, 0}, {10, 10, 10}});
  polygons.emplace_back();
  const Healed got(polygons);
  expect_solids(got, 1, 6, 1000);
  EXPECT_EQ(got.brep().edges.size(), 12U);
  EXPECT_NE(find(got.report, "facets-empty"), nullptr);
}

TEST(Facets, AWarpedPolygonBecomesTriangles) {
  const Healed got(mapped(cube(), [](const Vec3& p) { return p == Vec3{10, 10, 10} ? Vec3{10, 10, 13} : p; }));
  expect_solids(got, 1, 7, 1100);
  EXPECT_NE(find(got.report, "facets-warped"), nullptr);
}

TEST(Facets, ACrackIsClosedUpToTheLargestRepair) {
  const Polygons cracked = without(cube(), 1) + mapped({cube()[1]}, [](const Vec3& p) { return p + Vec3{0, 0, 0.01}; });
  const Healed got(cracked);
  expect_solids(got, 1, 6, 1000, 1e-3);
  ASSERT_NE(find(got.report, "facets-welded"), nullptr);
  EXPECT_NEAR(*find(got.report, "facets-welded")->size, 0.01, 1e-12);
  EXPECT_EQ(Healed(cracked, {.max_repair = 0.005}).counts.sheets, 2U);
  EXPECT_EQ(Healed(cracked, {.level = Healing::Level::off}).counts.sheets, 2U);
}

TEST(Facets, HealingOffKeepsEachPolygonAFace) {
  expect_solids(Healed(triangulated(cube()), {.level = Healing::Level::off}), 1, 12, 1000);
  expect_solids(Healed(cube(), {.level = Healing::Level::off}), 1, 6, 1000);
}

TEST(Facets, AMoebiusStripIsCutOpen) {
  const auto rim = [](int step) {
    const double angle = kTurn * (step % 24) / 12, reach = 10 + std::cos(angle / 2);
    return Vec3{reach * std::cos(angle), reach * std::sin(angle), std::sin(angle / 2)};
  };
  Polygons strip;
  for (int i = 0; i < 12; ++i) strip.push_back({rim(i), rim(i + 1), rim(i + 13), rim(i + 12)});
  const Healed got(strip);
  EXPECT_EQ(got.counts.sheets, 1U);
  EXPECT_NE(find(got.report, "shell-one-sided"), nullptr);
}

TEST(Facets, BadCornersCostTheirPolygons) {
  FacetSet set =
      set_of(cube() + Polygons{{{0, 0, 0}, {1, 0, 0}, {0, std::nan(""), 0}}, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}});
  set.corners.back() = 9999;
  set.ends.push_back(9999);
  const Healed got(Draft{.facets = {set}}, {}, true);
  expect_solids(got, 1, 6, 1000);
  ASSERT_NE(find(got.report, "facets-lost"), nullptr);
  EXPECT_TRUE(find(got.report, "facets-lost")->message.starts_with("left out 3 polygons"));
}

TEST(Facets, AnyHeapOfPolygonsGivesValidTopology) {
  std::mt19937 random(1);
  const auto coordinate = [&] { return static_cast<double>(random() % 3); };
  for (int round = 0; round < 150; ++round) {
    Polygons heap(1 + random() % 40);
    for (Polygon& polygon : heap) {
      polygon.resize(round % 2 == 0 ? 3 : random() % 7);
      for (Vec3& point : polygon) point = {coordinate(), coordinate(), coordinate()};
    }
    const Healed got(Draft{.facets = {set_of(heap)}}, {.recognize = round % 3 == 0}, true);
    for (const char* code : {"topology-invalid", "edge-non-manifold", "faces-misoriented", "solid-open", "loop-open"}) {
      EXPECT_EQ(find(got.report, code), nullptr) << code << " in round " << round;
    }
  }
}

TEST(Facets, ExactFacesWiresAndPointsOfTheDraftAreKept) {
  Draft draft = sphere(1);
  draft.facets = {set_of(cube(5, 6))};
  draft.wires = {{{segment({0, 0, 0}, {1, 1, 1})}}};
  const Healed got(draft, {.max_facet_faces = 1});
  expect_solids(got, 2, 7, 1 + 4 * kPi / 3, 1e-9);
  EXPECT_EQ(got.counts.wires, 1U);
}

TEST(Facets, TooManyFacesStayAWeldedAndOrientedMesh) {
  const Draft draft{.points = {{{1, 2, 3}}}, .facets = {set_of(inside_out(ball(10, 16)), {"ball", kRed})}};
  const Healed faces(draft, {.max_facet_faces = 128}), triangles(draft, {.max_facet_faces = 127});
  EXPECT_EQ(faces.brep().faces.size(), 128U);
  const auto& mesh = std::get<TriangleMesh>(triangles.part().shape);
  EXPECT_EQ(mesh.points.size(), 2U + 7 * 16);
  EXPECT_EQ(mesh.bodies.at(0).attributes.name, "ball");
  EXPECT_EQ(mesh.bodies.at(0).attributes.color, kRed);
  EXPECT_EQ(triangles.counts, (Counts{.faces = 1, .solids = 1, .points = 1}));
  EXPECT_NEAR(triangles.measures.volume, faces.measures.volume, 1e-8);
  EXPECT_NE(find(triangles.report, "facets-kept-as-mesh"), nullptr);
}

TEST(Facets, ALargeMeshIsHealedAlikeOnAnyThreads) {
  Polygons polygons = triangulated(ball(10, 200));  // enough for several tasks at each step
  std::erase_if(polygons, [](const Polygon& own) { return length(cross(own[1] - own[0], own[2] - own[0])) < 1e-9; });
  const double volume = Healed(polygons, {.max_facet_faces = 0}).measures.volume;
  EXPECT_NEAR(volume, 4000 * kPi / 3, 2);
  std::ranges::shuffle(polygons, std::mt19937(1));
  FacetSet first = set_of({polygons.begin(), polygons.begin() + 9000}, {"first"});
  first.corners.insert(first.corners.end(), {0, 1, 99'999});
  first.ends.push_back(first.corners.size());
  const Draft draft{
      .facets = {
          first, {}, set_of({polygons.begin() + 9000, polygons.end()}, {"rest"}), set_of(inside_out(cube(0, 1)))}};
  std::vector<TriangleMesh> meshes;
  for (const int threads : {1, 2}) {
    with_threads(threads, [&] {
      const Healed got(draft, {.max_facet_faces = 0}, true);
      expect_solids(got, 1, 3, volume - 1);
      EXPECT_EQ(std::ranges::count(got.report, Severity::error, &Diagnostic::severity), 1);
      meshes.push_back(std::get<TriangleMesh>(got.part().shape));
    });
  }
  EXPECT_EQ(meshes[0].patches.at(0).count, 9000U);
  EXPECT_EQ(meshes[0].points, meshes[1].points);
  EXPECT_EQ(meshes[0].triangles, meshes[1].triangles);
}

TEST(Facets, AShellThatTouchesItselfAtAPointGetsTwoThere) {
  const Polygons strip{{{0, 0, 0}, {2, 1, 0}, {1, 2, 0}},
                       {{2, 1, 0}, {2, 2, 2}, {1, 2, 0}},
                       {{1, 2, 0}, {2, 2, 2}, {0, 2, 3}},
                       {{2, 2, 2}, {0, 0, 0}, {0, 2, 3}}};
  const Healed got(strip, {.max_facet_faces = 0});
  EXPECT_EQ(std::ranges::count(std::get<TriangleMesh>(got.part().shape).points, Vec3{}), 2);
}

}  // namespace
}  // namespace tenon::test
