// Integrals over single faces, and their boxes.
#include <gtest/gtest.h>

#include "geom/quadrature.hpp"
#include "geom/transform.hpp"
#include "model/bounds.hpp"
#include "model/face_integral.hpp"
#include "sheets.hpp"

namespace tenon::test {
namespace {

constexpr UvBox kUnitSquare{{0, 1}, {0, 1}};
constexpr UvBox kWholeSphere{{0, kTurn}, {-kPi / 2, kPi / 2}};
constexpr Id<Face> kFirst(0);

FaceIntegral integral(const Brep& brep, double accuracy = 1e-9, const Vec3& origin = {}, const Transform& map = {}) {
  return integrate_face(brep, brep.faces[kFirst], origin, accuracy, map);
}

/// At each accuracy the estimate covers the true error, and is itself about as small as was asked.
void expect_area(const Brep& brep, double area) {
  for (const double accuracy : {1e-3, 1e-6, 1e-9}) {
    const FaceIntegral result = integral(brep, accuracy);
    EXPECT_NEAR(result.area, area, result.area_error + 1e-14 * area) << accuracy;
    EXPECT_LE(result.area_error, 1.01 * accuracy * area);
  }
}

Box box_of(const Brep& brep) {
  const Box tight = tight_box(brep, std::vector{kFirst}), hull = hull_box(brep).padded(1e-12);
  EXPECT_TRUE(hull.contains(tight.min) && hull.contains(tight.max));
  return tight;
}

TEST(Quadrature, RulesAreExactToTheirDegrees) {
  for (int level = 0; level <= kTopKronrodLevel; ++level) {
    const QuadratureRule rule = kronrod_rule(level);
    const int gauss_nodes = static_cast<int>(rule.size()) / 2;
    for (int degree = 0; degree <= 3 * gauss_nodes + 1; ++degree) {
      double fine = 0, coarse = 0;
      for (const QuadratureNode& node : rule) {
        fine += node.weight * std::pow(node.position, degree);
        coarse += node.coarse_weight * std::pow(node.position, degree);
      }
      EXPECT_NEAR(fine, 1.0 / (degree + 1), 1e-15);
      if (degree < 2 * gauss_nodes) EXPECT_NEAR(coarse, 1.0 / (degree + 1), 1e-15);
    }
  }
}

TEST(FaceIntegral, PlaneWithAHole) {
  const Plane plane{{.origin = {0, 0, 3}}};
  const Brep brep = sheet(plane, {uv_rectangle({{0, 4}, {0, 2}}), backwards(uv_circle({1, 1}, 0.5))});
  const double hole = kPi / 4;
  expect_area(brep, 8 - hole);
  const FaceIntegral result = integral(brep);
  EXPECT_NEAR(result.area_moment.x, 8 * 2 - hole, 1e-12);
  EXPECT_NEAR(result.volume, 8 - hole, 1e-12);  // a cone of height 3
  EXPECT_NEAR(result.volume_moment.z, (8 - hole) * 9 / 4, 1e-12);
}

TEST(FaceIntegral, GapsBetweenPcurvesAreClosedByStraightLines) {
  UvLoop loop = uv_rectangle({{0, 2}, {0, 1}});
  loop[1] = segment({2, 0.25, 0}, {2, 0.75, 0});
  expect_area(sheet(Plane{}, {loop}), 2);
  expect_area(sheet(Cylinder{{}, 3}, {loop}), 6);
}

TEST(FaceIntegral, ReversedCoedges) {
  Brep brep = sheet(Cylinder{{}, 2}, {backwards(uv_circle({0, 0}, 2))});
  EXPECT_NEAR(integral(brep).area, -8 * kPi, 1e-10);
  brep.faces[kFirst].loops[0][0].reversed = true;
  expect_area(brep, 8 * kPi);
}

TEST(FaceIntegral, HelicalStripOverManyTurns) {
  expect_area(sheet(Cylinder{{}, 5}, {uv_loop({{0, 0}, {100, 40}, {100, 41}, {0, 1}})}), 500);
}

TEST(FaceIntegral, SphereInEachForm) {
  for (const Surface& surface : {Surface(Sphere{{}, 2}), Surface(to_nurbs(Sphere{{}, 2}, kWholeSphere))}) {
    Brep brep = sheet(surface, {uv_rectangle(kWholeSphere)});
    expect_area(brep, 16 * kPi);
    const double volume = 32 * kPi / 3;
    const FaceIntegral result = integral(brep, 1e-9, {1, 0, 0});
    EXPECT_NEAR(result.volume, volume, result.volume_error);
    EXPECT_NEAR(result.volume_moment.x, -volume, 1e-10);
    EXPECT_NEAR(result.second_moment[0], volume * (1 + 4.0 / 5), 1e-10);
    EXPECT_NEAR(integral(brep, 1e-9, {}, {.x = {-3, 0, 0}}).volume, 3 * volume, 1e-10);
    brep.faces[kFirst].reversed = true;
    EXPECT_NEAR(integral(brep).volume, -volume, 1e-10);
  }
}

TEST(FaceIntegral, CreasesAtKnots) {
  const NurbsSurface folded = height_field(1, 7, [](double u, double) { return std::abs(u - 3.0 / 7); });
  expect_area(sheet(folded, {uv_circle({0.5, 0.5}, 0.4)}), std::sqrt(2) * kPi * 0.16);
}

TEST(FaceIntegral, ManySpansInTheSurfaceAndInTheTrim) {
  const NurbsSurface slope = height_field(3, 60, [](double u, double v) { return 2 * u + 2 * v; });
  std::vector<double> knots;
  for (int i = 1; i < 200; ++i) knots.push_back(kTurn * i / 200);
  const Arc circle = uv_circle({0.5, 0.5}, 0.45)[0];
  const Arc rim = whole(bezier_form(to_nurbs(circle.curve, circle.range), knots));
  expect_area(sheet(slope, {{rim}, backwards(uv_circle({0.4, 0.5}, 0.2))}), 3 * kPi * (0.45 * 0.45 - 0.04));
}

TEST(FaceIntegral, PiecesOfAWavySurfaceAddUp) {
  const NurbsSurface waves = height_field(3, 12, [](double u, double v) { return 0.2 * std::sin(9 * u + 14 * v * v); });
  const UvLoop disc = uv_circle({0.45, 0.5}, 0.37);
  const double whole_area = integral(sheet(waves, {uv_rectangle(kUnitSquare)}), 1e-13).area;
  const double disc_area = integral(sheet(waves, {disc}), 1e-13).area;
  expect_area(sheet(waves, {uv_rectangle(kUnitSquare), backwards(disc)}), whole_area - disc_area);
}

TEST(FaceBox, ASummitCountsOnlyInsideTheTrim) {
  const Sphere ball{Frame::along({}, {0, 1, 0}, {1, 0, 0}), 2};  // its top is at u = 3/4 of a turn, v = 0
  const UvBox around{{4, 5.5}, {-1, 1}};
  EXPECT_NEAR(box_of(sheet(ball, {uv_rectangle(around)})).max.z, 2, 1e-12);
  EXPECT_NEAR(box_of(sheet(ball, {uv_rectangle({{4 - 2 * kTurn, 5.5 - 2 * kTurn}, {-1, 1}})})).max.z, 2, 1e-12);
  const UvLoop hole = backwards(uv_rectangle({{1.5 * kPi - 0.3, 1.5 * kPi + 0.4}, {-0.5, 0.5}}));
  EXPECT_NEAR(box_of(sheet(ball, {uv_rectangle(around), hole})).max.z, 2 * std::cos(0.3), 1e-6);
}

TEST(FaceBox, SummitOfASpline) {
  // The one inner control point makes z = 4u(1 - u) v(1 - v).
  const NurbsSurface dome = height_field(2, 1, [](double u, double v) { return u == 0.5 && v == 0.5 ? 1 : 0; });
  EXPECT_NEAR(box_of(sheet(dome, {uv_rectangle({{0.1, 0.8}, {0, 0.7}})})).max.z, 0.25, 1e-10);
  const UvLoop hole = backwards(uv_rectangle({{0.4, 0.7}, {0.2, 0.8}}));
  EXPECT_NEAR(box_of(sheet(dome, {uv_rectangle(kUnitSquare), hole})).max.z, 0.24, 1e-7);
}

TEST(FaceBox, SummitOnACrease) {
  const auto peak = [](double u, double v) { return 1 - std::abs(u - 0.25) - std::abs(v - 0.5); };
  EXPECT_NEAR(box_of(sheet(height_field(1, 4, peak), {uv_rectangle(kUnitSquare)})).max.z, 1, 1e-12);
}

TEST(FaceBox, TiltedTorusInEachForm) {
  const Torus torus{Frame::along({1e6, 0, 0}, {1, 2, 2}), 5, 1};
  const UvBox all{{0, kTurn}, {0, kTurn}};
  for (const Surface& surface : {Surface(torus), Surface(to_nurbs(torus, all))}) {
    const Box box = box_of(sheet(surface, {uv_rectangle(all)}));
    EXPECT_NEAR(box.max.x - 1e6, 5 * std::sqrt(8.0) / 3 + 1, 2e-9);
    EXPECT_NEAR(box.min.y, -5 * std::sqrt(5.0) / 3 - 1, 2e-9);
  }
}

}  // namespace
}  // namespace tenon::test
