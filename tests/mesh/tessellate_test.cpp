#include "mesh/tessellate.hpp"

#include <gtest/gtest.h>

#include <map>

#include "base/parallel.hpp"
#include "geom/closest.hpp"
#include "geom/sweep.hpp"
#include "geom/transform.hpp"
#include "support/shapes.hpp"

namespace tenon::mesh {
namespace {

TriangleMesh meshed(const Brep& brep, const Options& options) {
  Report report;
  TriangleMesh mesh = tessellate(brep, options, report);
  for (const Diagnostic& diagnostic : report) ADD_FAILURE() << to_string(diagnostic);
  return mesh;
}

std::map<std::pair<std::uint32_t, std::uint32_t>, int> side_counts(const TriangleMesh& mesh) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> counts;
  for (const auto& [a, b, c] : mesh.triangles) {
    for (const auto& side : {std::pair{a, b}, {b, c}, {c, a}}) ++counts[side];
  }
  return counts;
}

/// Each side is used once, and once in the other direction.
bool is_closed_manifold(const TriangleMesh& mesh) {
  const auto counts = side_counts(mesh);
  return !counts.empty() && std::ranges::all_of(counts, [&](const auto& entry) {
    return entry.second == 1 && counts.contains({entry.first.second, entry.first.first});
  });
}

double volume_of(const TriangleMesh& mesh) {
  double six = 0;
  const Vec3 origin = mesh.points[0];
  for (const auto& [a, b, c] : mesh.triangles) {
    six += dot(mesh.points[a] - origin, cross(mesh.points[b] - origin, mesh.points[c] - origin));
  }
  return six / 6;
}

struct Errors {
  double distance = 0, turn = 0, tilt = 0;
};

/// By projecting a lattice of points of each triangle, which is not how the mesher itself measures.
Errors sampled_errors(const Brep& brep, const TriangleMesh& mesh) {
  const auto angle = [](const Vec3& a, const Vec3& b) { return std::atan2(length(cross(a, b)), dot(a, b)); };
  Errors errors;
  const std::vector<Id<Face>>& faces = brep.bodies.begin()->shells[0].faces;
  for (std::size_t k = 0; k < faces.size(); ++k) {
    const Face& face = brep.faces[faces[k]];
    const SurfaceSearch search(face.surface);
    for (std::size_t t = mesh.patches[k].first; t < mesh.patches[k].first + mesh.patches[k].count; ++t) {
      const Vec3 a = mesh.points[mesh.triangles[t][0]];
      const Vec3 ab = mesh.points[mesh.triangles[t][1]] - a, ac = mesh.points[mesh.triangles[t][2]] - a;
      const Uv middle = search.closest(a + (ab + ac) / 3).uv;
      const Vec3 outward = normal_at(face.surface, middle) * (face.reversed ? -1 : 1);
      errors.tilt = std::max(errors.tilt, angle(cross(ab, ac), outward));
      for (int i = 0; i < 3; ++i) {
        const Vec3& normal = mesh.normals[mesh.corner_normals[t][i]];
        errors.turn = std::max(
            {errors.turn, angle(normal, mesh.normals[mesh.corner_normals[t][(i + 1) % 3]]), angle(normal, outward)});
      }
      constexpr int kOrder = 6;
      for (int i = 0; i <= kOrder; ++i) {
        for (int j = 0; i + j <= kOrder; ++j) {
          const Vec3 point = a + (ab * i + ac * j) / kOrder;
          double gap = closest_point_near(face.surface, point, middle).distance;
          if (gap > mesh.chord) gap = search.closest(point).distance;
          errors.distance = std::max(errors.distance, gap);
        }
      }
    }
  }
  return errors;
}

void expect_within(const Brep& brep, const TriangleMesh& mesh, const Options& options) {
  const Errors errors = sampled_errors(brep, mesh);
  EXPECT_LE(errors.distance, *options.chord * 1.001);
  EXPECT_LE(errors.turn, options.angle * 1.001);
  EXPECT_LE(errors.tilt, kPi / 4);
}

/// A square that rises in the middle and is level all along its rim.
NurbsSurface dome(double lift) {
  NurbsSurface surface{Knots::bezier(4), Knots::bezier(4)};
  for (int j = 0; j < 5; ++j) {
    for (int i = 0; i < 5; ++i) surface.points.push_back(weighted({1.0 * i, 1.0 * j, i == 2 && j == 2 ? lift : 0}));
  }
  return surface;
}

struct Solid {
  const char* name;
  Draft (*make)();
  double volume, area;  // The area need only be an upper bound.
};

const std::vector<Solid> kSolids{
    {"cylinder", [] { return test::cylinder(5, 20); }, 500 * kPi, 790},
    {"cone", [] { return test::cone(6, 0, 10); }, 120 * kPi, 340},
    {"frustum", [] { return test::cone(8, 1, 6); }, 146 * kPi, 470},
    {"sphere", [] { return test::sphere(6); }, 288 * kPi, 460},
    {"torus", [] { return test::torus(8, 3); }, 144 * kPi* kPi, 950},
    {"slim_torus", [] { return test::torus(20, 0.5); }, 10 * kPi* kPi, 400},
    {"drilled_block",
     [] {
       return test::drilled_block({20, 10, 5}, 4.99);
     },
     1000 - 5 * kPi * 4.99 * 4.99, 160},
    {"pillow",
     [] {
       return test::pillow({20, 10, 5}, 4.5);
     },
     1400, 280},
    {"ellipsoid",
     [] {
       return test::ellipsoid({10, 6, 3});
     },
     240 * kPi, 490},
    {"far_sphere",
     [] {
       return test::moved(test::sphere(6), translation({1e6, -1e6, 0}));
     },
     288 * kPi, 460},
    {"sheared_cone",
     [] {
       return test::moved(test::as_splines(test::cone(6, 0, 10)), {.x = {2, 0, 0}, .z = {1, 0, 1}});
     },
     240 * kPi, 700},
};

class SolidMesh : public testing::TestWithParam<Solid> {};

TEST_P(SolidMesh, IsClosedAndWithinTheChordAndTheAngle) {
  const Brep brep = test::healed(GetParam().make());
  for (const Options options : {Options{0.02, kPi / 2}, Options{0.1}, Options{100, 0.3}}) {
    SCOPED_TRACE(*options.chord);
    const TriangleMesh mesh = meshed(brep, options);
    EXPECT_TRUE(is_closed_manifold(mesh));
    expect_within(brep, mesh, options);
    EXPECT_NEAR(volume_of(mesh), GetParam().volume, GetParam().area * std::min(*options.chord, 0.2));
  }
}

INSTANTIATE_TEST_SUITE_P(All, SolidMesh, testing::ValuesIn(kSolids), [](const auto& test) { return test.param.name; });

TEST(Tessellate, FlatAndStraightDirectionsAreNotDivided) {
  EXPECT_EQ(meshed(test::healed(test::block({3, 4, 500})), {1e-4}).triangles.size(), 12U);
  const double segments = std::ceil(kPi / std::acos(1 - 0.01 / 5));
  EXPECT_EQ(meshed(test::healed(test::cylinder(5, 2000)), {0.01}).triangles.size(), 4 * segments - 4);
  EXPECT_EQ(meshed(test::healed(test::cone(5, 0, 50)), {0.01}).triangles.size(), 2 * segments - 2);
}

TEST(Tessellate, ASphereNeedsLessThanTwiceTheFewestPossibleTriangles) {
  const double equilateral = 3 * std::sqrt(3) / 2 * 10 * 0.01;  // Its area, where its middle is a chord deep.
  EXPECT_LT(meshed(test::healed(test::sphere(10)), {0.01}).triangles.size(), 2 * 400 * kPi / equilateral);
}

TEST(Tessellate, TheDefaultChordGivesTheSameMeshAtAnySize) {
  const std::size_t usual = meshed(test::healed(test::torus(8, 3)), {}).triangles.size();
  for (const double scale : {1e-3, 1e4}) {
    EXPECT_NEAR(meshed(test::healed(test::torus(8 * scale, 3 * scale)), {}).triangles.size(), usual, 0.05 * usual);
  }
}

TEST(Tessellate, ACreaseInsideAFaceBecomesAnEdge) {
  const NurbsCurve zigzag{{1, {0, 0, 1, 2, 3, 3}},
                          {weighted({4, 0, 0}), weighted({6, 0, 2}), weighted({4, 0, 5}), weighted({7, 0, 6})}};
  const Brep folded = test::healed({.faces = {{extruded(zigzag, {0, 100, 0})}}});
  EXPECT_EQ(meshed(folded, {1e-3}).triangles.size(), 6U);

  const Brep bellows = test::healed({.faces = {{revolved(zigzag, {}, {0, 0, 1}, {0, 4})}}});
  const TriangleMesh mesh = meshed(bellows, {0.02});
  expect_within(bellows, mesh, {0.02});
  EXPECT_LT(mesh.triangles.size(), 400U);
}

TEST(Tessellate, FindsASmallBumpInALargeFlatSpline) {
  constexpr int kCount = 24;
  Knots knots{3, {0, 0, 0}};
  for (int i = 0; i < kCount - 2; ++i) knots.values.push_back(i);
  knots.values.insert(knots.values.end(), 3, kCount - 3);
  NurbsSurface sheet{knots, knots};
  for (int j = 0; j < kCount; ++j) {
    for (int i = 0; i < kCount; ++i) sheet.points.push_back(weighted({1.0 * i, 1.0 * j, i == 6 && j == 14 ? 0.9 : 0}));
  }
  const Brep brep = test::healed({.faces = {{sheet}}});
  const TriangleMesh mesh = meshed(brep, {0.02});
  expect_within(brep, mesh, {0.02});
  EXPECT_NEAR(std::ranges::max(mesh.points, {}, &Vec3::z).z, 0.4, 0.04);
}

TEST(Tessellate, TheAngleAloneFindsADomeWithAFlatRim) {
  const Brep brep = test::healed({.faces = {{dome(8)}}});
  expect_within(brep, meshed(brep, {100}), {100});
}

TEST(Tessellate, AThinRingIsDividedUntilItsTwoSidesDoNotCross) {
  const Frame turned = Frame::along({}, {0, 0, 1}, {1, 0.2, 0});
  const Brep ring =
      test::healed({.faces = {{Plane{}, {loop_of({circular_arc({}, 10)}), loop_of({circular_arc(turned, 9.95)})}}}});
  const TriangleMesh mesh = meshed(ring, {1.0});
  EXPECT_LT(sampled_errors(ring, mesh).tilt, 1e-9);
  EXPECT_LE(mesh.triangles.size(), 80U);
}

TEST(Tessellate, ALensIsNotFlattenedToALine) {
  const Arc arc = circular_arc({}, 100, {-0.05, 0.05});
  const Brep lens = test::healed({.faces = {{Plane{}, {loop_of({arc, segment(arc.end(), arc.start())})}}}});
  EXPECT_EQ(meshed(lens, {1.0}).triangles.size(), 1U);
}

TEST(Tessellate, ASolidThinnerThanTheChordKeepsItsTwoSidesApart) {
  const double rim = 1.5;  // The latitude at which the cap is cut off.
  const Frame cut{{0, 0, 100 * std::sin(rim)}};
  const Brep lens = test::healed({.faces = {box_face(Sphere{{}, 100}, {{0, kTurn}, {rim, kPi / 2}}),
                                            {Plane{cut}, {loop_of({circular_arc(cut, 100 * std::cos(rim))})}}}});
  const Brep flake = test::healed({.faces = {{dome(0.1)}, {dome(-0.1)}}});
  for (const Brep* brep : {&lens, &flake}) {
    const TriangleMesh mesh = meshed(*brep, {1.0});
    EXPECT_TRUE(is_closed_manifold(mesh));
    EXPECT_GT(volume_of(mesh), 0);
  }
}

TEST(Tessellate, ABoundaryThatCrossesItselfIsReportedAndStaysClosed) {
  Brep brep = test::healed(test::drilled_block({20, 10, 5}, 2));
  const Face& face = *std::ranges::find_if(brep.faces, [](const Face& each) { return each.loops.size() == 2; });
  const Vec3 across = frame_of(face.surface)->local_vector({0, 4.5, 0});
  for (const Coedge& use : face.loops[1])
    brep.curves[use.pcurve] = transformed(brep.curves[use.pcurve], translation(across));
  Report report;
  EXPECT_TRUE(is_closed_manifold(tessellate(brep, {0.05}, report)));
  ASSERT_EQ(report.size(), 1U);
  EXPECT_EQ(report[0].code, "mesh-boundary-crossed");
}

TEST(Tessellate, AFaceWithWildNumbersIsReportedAndNotFollowed) {
  const Brep sound = test::healed({.faces = {{dome(1)}}});
  Brep spiked = sound, astray = sound;
  std::get<NurbsSurface>(spiked.faces.begin()->surface).points[12].z = 1e12;
  astray.edges.begin()->tolerance = 1e12;
  for (const Brep* brep : {&spiked, &astray}) {
    Report report;
    EXPECT_LT(tessellate(*brep, {0.01}, report).triangles.size(), 5000U);
    ASSERT_EQ(report.size(), 1U);
    EXPECT_EQ(report[0].code, "mesh-chord-missed");
  }
}

TEST(Tessellate, AHopelessTangleBecomesAFan) {
  constexpr int kCorners = 1001;
  const auto corner = [](int i) {
    const double angle = kTurn * (i * 400 % kCorners) / kCorners;
    return Vec3{std::cos(angle), std::sin(angle), 0};
  };
  TrimLoop star;
  for (int i = 0; i < kCorners; ++i) star.push_back({segment(corner(i), corner(i + 1))});
  Report report;
  EXPECT_EQ(tessellate(test::healed({.faces = {{Plane{}, {star}}}}), {}, report).triangles.size(), kCorners - 2U);
  ASSERT_EQ(report.size(), 1U);
  EXPECT_EQ(report[0].code, "mesh-boundary-crossed");
}

TEST(Tessellate, AWildWireIsReportedAndNotFollowed) {
  Brep brep = test::healed({.faces = {box_face(Plane{}, {{0, 1}, {0, 1}})}});
  brep.wires.push_back({{circular_arc({}, 1e12)}});
  Report report;
  EXPECT_LT(tessellate(brep, {}, report).polylines.at(0).corners.size(), 20000U);
  ASSERT_EQ(report.size(), 1U);
  EXPECT_EQ(report[0].code, "mesh-chord-missed");
}

TEST(Tessellate, ExtremeStretchPutsNoNodeOnTheBoundary) {
  for (int exponent = 6; exponent <= 24; exponent += 2) {
    for (const int inner : {6, 7, 11, 12}) {
      NurbsSurface spiked = dome(1);
      spiked.points[inner].y = std::pow(10, exponent);
      Report report;
      const TriangleMesh mesh = tessellate(test::healed({.faces = {{spiked}}}), {std::pow(10, exponent - 4)}, report);
      for (const TriangleMesh::Triangle& corners : mesh.triangles)
        ASSERT_LT(std::ranges::max(corners), mesh.points.size());
    }
  }
}

TEST(Tessellate, DoesNotDependOnTheThreadCount) {
  const Brep brep = test::healed(
      test::together(test::pillow({20, 10, 5}, 3), test::moved(test::torus(8, 3), translation({50, 0, 0}))));
  TriangleMesh one, many;
  with_threads(1, [&] { one = meshed(brep, {}); });
  with_threads(4, [&] { many = meshed(brep, {}); });
  EXPECT_EQ(one.points, many.points);
  EXPECT_EQ(one.triangles, many.triangles);
  EXPECT_EQ(one.bodies.size(), 2U);
}

TEST(Tessellate, APartIsMeshedForItsLargestPlacement) {
  Model model = test::healed_model(test::cylinder(1, 1));
  const Id<Part> cylinder = model.root();
  const Id<Part> pair = model.parts.add({.instances = {{cylinder}, {cylinder, {.y = {0, -5, 0}}}}});
  model.parts.add({.instances = {{pair, scaling(2)}}});
  Report report;
  const Model result = tessellate(model, {0.1}, report);
  EXPECT_DOUBLE_EQ(std::get<TriangleMesh>(result.parts[cylinder].shape).chord, 0.01);
  EXPECT_EQ(result.parts[pair].instances.size(), 2U);
}

TEST(Tessellate, APartWithoutFacesToMeshIsAnError) {
  Report report;
  tessellate(model_of({CsgTree{{{csg::Ball{1}}}}}), {}, report);
  ASSERT_TRUE(has_errors(report));
  EXPECT_EQ(report[0].code, "mesh-boolean-skipped");
}

TEST(Tessellate, WiresBecomePolylines) {
  Brep brep;
  brep.wires.push_back({{segment({10, -5, 0}, {10, 0, 0}), circular_arc({}, 10, {0, kPi})}});
  brep.points.push_back({{1, 2, 3}});
  const TriangleMesh mesh = meshed(brep, {10, kPi / 4});
  ASSERT_EQ(mesh.polylines.size(), 2U);
  EXPECT_EQ(mesh.polylines[0].corners.size(), 6U);
  EXPECT_EQ(mesh.polylines[1].corners, (std::vector<Vec3>{{1, 2, 3}}));
}

TEST(Tessellate, RefusesOrRaisesSenselessTolerances) {
  const Brep block = test::healed(test::block({1, 1, 1}));
  Report report;
  for (const Options options : {Options{0.0}, Options{-1.0}, Options{std::nan("")}, Options{1, 0}, Options{1, 2}}) {
    EXPECT_THROW(tessellate(block, options, report), Error);
  }
  EXPECT_NEAR(tessellate(block, {1e-30}, report).chord, 1e-7 * std::sqrt(3), 1e-12);
  ASSERT_EQ(report.size(), 1U);
  EXPECT_EQ(report[0].code, "mesh-chord-raised");
}

}  // namespace
}  // namespace tenon::mesh
