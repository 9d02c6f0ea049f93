#include <gtest/gtest.h>

#include "geom/transform.hpp"
#include "mesh/tessellate.hpp"
#include "model/mesh_faces.hpp"
#include "polygons.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

Healed recognized(const Polygons& polygons, std::optional<double> tolerance = {}) {
  return Healed(polygons, {.recognize = true, .recognize_tolerance = tolerance});
}

/// The numbers of planes, cylinders, cones, spheres and tori.
using Census = std::vector<std::size_t>;

void expect_solid(const Healed& got, const Census& census, double volume, double slack = 1e-9) {
  EXPECT_EQ((Census{got.count_faces<Plane>(), got.count_faces<Cylinder>(), got.count_faces<Cone>(),
                    got.count_faces<Sphere>(), got.count_faces<Torus>()}),
            census);
  EXPECT_EQ(got.counts.solids, 1U);
  EXPECT_EQ(got.counts.free_edges, 0U);
  EXPECT_NEAR(got.measures.volume, volume, slack * volume);
}

template <class Kind>
int count_edges(const Brep& brep) {
  int count = 0;
  for (const Edge& edge : brep.edges) count += !edge.is_pole() && std::holds_alternative<Kind>(brep.curves[edge.curve]);
  return count;
}

TEST(Recognizing, APlateWithFourBoresIsSixPlanesAndFourCylinders) {
  constexpr double kVolume = 5 * (1600 - 4 * kPi * 16);
  for (const int sides : {10, 12, 32, 200}) {
    SCOPED_TRACE(sides);
    const Healed got = recognized(bored_plate(sides));
    expect_solid(got, {6, 4, 0, 0, 0}, kVolume);
    EXPECT_EQ(count_edges<Ellipse>(got.brep()), 8);
    EXPECT_EQ(count_edges<NurbsCurve>(got.brep()), 0);
    EXPECT_LT(got.measures.max_tolerance, 1e-8);
    ASSERT_NE(find(got.report, "facets-recognized"), nullptr);
    EXPECT_NEAR(*find(got.report, "facets-recognized")->size, 4 * (1 - std::cos(kPi / sides)), 1e-9);
    expect_solid(recognized(in_single_precision(askew(bored_plate(sides)))), {6, 4, 0, 0, 0}, kVolume, 1e-6);
    expect_solid(recognized(in_six_digits(askew(bored_plate(sides)))), {6, 4, 0, 0, 0}, kVolume, 1e-4);
  }
  expect_solid(recognized(askew(bored_plate(24), {1e6, 0, 0})), {6, 4, 0, 0, 0}, kVolume, 1e-8);
}

TEST(Recognizing, PrismsAndPyramidsStayWhatTheyAre) {
  expect_solid(recognized(prism(10, 5, 6)), {8, 0, 0, 0, 0}, 750 * std::sqrt(3.0));
  expect_solid(recognized(prism(10, 5, 6), 100), {8, 0, 0, 0, 0}, 750 * std::sqrt(3.0));
  expect_solid(recognized(prism(10, 50, 8)), {10, 0, 0, 0, 0}, 10000 * std::sqrt(2.0));
  expect_solid(recognized(lathe({{0, 0}, {10, 0}, {0, 1}}, 6)), {7, 0, 0, 0, 0}, 50 * std::sqrt(3.0));
  const Polygons oval = mapped(prism(10, 5, 48), [](const Vec3& p) { return Vec3{2 * p.x, p.y, p.z}; });
  EXPECT_EQ(recognized(oval).counts.faces, 50U);
}

TEST(Recognizing, TheToleranceDecides) {
  const double sag = 10 * (1 - std::cos(kPi / 8));
  expect_solid(recognized(prism(10, 5, 8), 1.01 * sag), {2, 1, 0, 0, 0}, 500 * kPi);
  EXPECT_EQ(recognized(prism(10, 5, 8), 0.99 * sag).counts.faces, 10U);
}

TEST(Recognizing, ConesSpheresAndTori) {
  expect_solid(recognized(lathe({{0, 0}, {3, 0}, {0, 7}}, 24)), {1, 0, 1, 0, 0}, 21 * kPi);
  expect_solid(recognized(askew(lathe({{0, 0}, {4, 0}, {2, 3}, {0, 3}}, 24))), {2, 0, 1, 0, 0}, 28 * kPi);
  expect_solid(recognized(in_single_precision(askew(ball(3, 24)))), {0, 0, 0, 1, 0}, 36 * kPi, 1e-6);
  expect_solid(recognized(box({-5, -5, -5}, {5, 5, 5}) + inside_out(ball(3, 16))), {6, 0, 0, 1, 0}, 1000 - 36 * kPi);
  std::vector<Uv> tube;
  for (int i = 0; i <= 16; ++i)
    tube.push_back({10 + 2 * std::cos(kTurn * (i % 16) / 16), 2 * std::sin(kTurn * (i % 16) / 16)});
  expect_solid(recognized(askew(lathe(tube, 32))), {0, 0, 0, 0, 1}, 80 * kPi * kPi);
}

TEST(Recognizing, TangentSurfacesPartAtTheirCommonCircle) {
  std::vector<Uv> pin{{0, 0}, {2, 0}, {3, 1}};
  for (int i = 0; i < 6; ++i) pin.push_back({3 * std::cos(kPi * i / 12), 10 + 3 * std::sin(kPi * i / 12)});
  pin.push_back({0, 13});
  const Healed got = recognized(in_single_precision(askew(triangulated(lathe(pin, 24)))));
  expect_solid(got, {1, 1, 1, 1, 0}, kPi * (19.0 / 3 + 81 + 18), 1e-6);
  EXPECT_EQ(count_edges<NurbsCurve>(got.brep()), 0);
}

TEST(Recognizing, ACanWithThreeDecimalPlaces) {
  std::vector<Uv> can{{0, 0}, {2, 0}};
  for (int i = 0; i <= 12; ++i) can.push_back({1.7 + 0.3 * std::cos(kPi * i / 24), 4 + 0.3 * std::sin(kPi * i / 24)});
  can.push_back({0, 4.3});
  const auto round = [](double x) { return std::round(x * 1000) / 1000; };
  const Healed got = recognized(mapped(lathe(can, 40), [&](const Vec3& p) {
    return Vec3{round(p.x), round(p.y), round(p.z)};
  }));
  const double rim = kTurn * (1.7 * kPi * 0.09 / 4 + 0.009);
  expect_solid(got, {2, 1, 0, 0, 1}, 16 * kPi + kPi * 1.7 * 1.7 * 0.3 + rim, 1e-3);
}

TEST(Recognizing, FilletsAndAMilledFlat) {
  std::vector<Uv> rounded, shaft;
  for (int i = 0; i < 16; ++i) {
    const int corner = i / 4;
    const double angle = kPi / 2 * (corner + i % 4 / 3.0);
    rounded.push_back({(corner % 3 == 0 ? 8 : -8) + 2 * std::cos(angle), (corner < 2 ? 3 : -3) + 2 * std::sin(angle)});
  }
  expect_solid(recognized(extruded(rounded, 1)), {6, 4, 0, 0, 0}, 200 - 16 + 4 * kPi);
  for (int i = 0; i <= 33; ++i) shaft.push_back({std::cos(kTurn * i / 36), std::sin(kTurn * i / 36)});
  expect_solid(recognized(extruded(shaft, 1)), {3, 1, 0, 0, 0}, kPi * 11 / 12 + 0.25);
}

TEST(Recognizing, ASlantedCutIsAnEllipse) {
  const Healed got = recognized(mapped(prism(2, 5, 24), [](const Vec3& p) {
    return Vec3{p.x, p.y, p.z * (1 + p.x / 5)};
  }));
  expect_solid(got, {2, 1, 0, 0, 0}, 20 * kPi, 1e-8);
  EXPECT_EQ(count_edges<NurbsCurve>(got.brep()), 0);
}

TEST(Recognizing, AFacetCutInTheMiddleStillBelongs) {
  std::vector<Uv> half;
  for (int i = 0; i <= 12; ++i) half.push_back({5 * std::cos(kPi * i / 12), 5 * std::sin(kPi * i / 12)});
  half.front() = (half[0] + half[1]) * 0.5;
  half.back() = (half[11] + half[12]) * 0.5;
  const double angle = std::acos(half[0].v / 5);
  expect_solid(recognized(extruded(half, 1)), {3, 1, 0, 0, 0}, 25 * (angle - std::sin(2 * angle) / 2), 1e-7);
}

TEST(Recognizing, AnOpenTubeKeepsItsNameAndColours) {
  constexpr Color kRed{1, 0, 0}, kBlue{0, 0, 1};
  FacetSet set = set_of(lathe({{2, 0}, {2, 1}, {2, 3}}, 16), {"tube"});
  set.colors.assign(16, kRed);
  set.colors.resize(32, kBlue);
  const Healed got(Draft{.facets = {set}}, {.recognize = true});
  EXPECT_EQ(got.counts, (Counts{.faces = 2, .sheets = 1, .free_edges = 2}));
  EXPECT_NEAR(got.measures.area, 12 * kPi, 1e-8);
  EXPECT_EQ(got.brep().bodies.begin()->attributes.name, "tube");
  EXPECT_EQ(got.brep().faces[Id<Face>(0)].attributes.color, kRed);
  EXPECT_EQ(got.brep().faces[Id<Face>(1)].attributes.color, kBlue);
}

Healed meshed_and_recognized(const Draft& exact) {
  Report report;
  return Healed(draft_of(mesh::tessellate(healed(exact), {}, report)), {.recognize = true});
}

TEST(Recognizing, IrregularMeshesComeBackToTheirShapes) {
  expect_solid(meshed_and_recognized(drilled_block({10, 8, 3}, 2)), {6, 1, 0, 0, 0}, 240 - 12 * kPi);
  expect_solid(meshed_and_recognized(cone(3, 0, 7)), {1, 0, 1, 0, 0}, 21 * kPi);
  expect_solid(meshed_and_recognized(sphere(3)), {0, 0, 0, 1, 0}, 36 * kPi);
  expect_solid(meshed_and_recognized(torus(10, 2)), {0, 0, 0, 0, 1}, 80 * kPi * kPi);
}

TEST(Recognizing, AFreeFormSurfaceStaysFaceted) {
  const Healed got = meshed_and_recognized(pillow({10, 7, 3}, 2));
  EXPECT_EQ(got.count_faces<Plane>(), got.counts.faces);
}

}  // namespace
}  // namespace tenon::test
