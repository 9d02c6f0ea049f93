#include <gtest/gtest.h>

#include <array>

#include "geom/closest.hpp"
#include "geom/fit.hpp"
#include "geom/sweep.hpp"
#include "geom/transform.hpp"

namespace tenon {
namespace {

NurbsCurve wiggle() {
  return {{3, {0, 0, 0, 0, 0.3, 1.1, 1.1, 2, 2, 2, 2}},
          {weighted({0, 0, 0}), weighted({1, 2, 0}, 2), weighted({2, -1, 1}), weighted({4, 0, 2}, 0.5),
           weighted({5, 3, 0}), weighted({7, 1, -1}, 1.5), weighted({8, 0, 0})}};
}

template <class A, class B>
double widest_gap(const A& a, const B& b, Interval range) {
  double widest = 0;
  for (int i = 0; i <= 97; ++i) widest = std::max(widest, distance(a(range.at(i / 97.0)), b(range.at(i / 97.0))));
  return widest;
}

double widest_gap(const NurbsCurve& a, const NurbsCurve& b, Interval range) {
  return widest_gap([&](double t) { return a.point(t); }, [&](double t) { return b.point(t); }, range);
}

TEST(Nurbs, DerivativesMatchDifferences) {
  const NurbsSurface surface = revolved(wiggle(), {0, -5, 0}, {1, 0, 0}, {0.2, 4});
  const Uv uv{0.7, 1.9};
  const SurfacePoint at = surface.evaluate(uv);
  const double h = 1e-6;
  EXPECT_LT(distance(at.du, (surface.point(uv + Uv{h, 0}) - surface.point(uv - Uv{h, 0})) / (2 * h)), 1e-7);
  EXPECT_LT(distance(at.dv, (surface.point(uv + Uv{0, h}) - surface.point(uv - Uv{0, h})) / (2 * h)), 1e-7);
  EXPECT_LT(distance(iso_curve(surface, 0, uv.v).evaluate(uv.u).derivative, at.du), 1e-12);
}

TEST(Nurbs, EditsKeepTheShape) {
  const NurbsCurve curve = wiggle();
  EXPECT_LT(widest_gap(curve, restricted(curve, {0.2, 1.5}), {0.2, 1.5}), 1e-13);
  EXPECT_LT(widest_gap(curve, bezier_form(curve, std::array{0.5}), {0, 2}), 1e-13);
  EXPECT_LT(widest_gap(curve, elevated(curve, 6), {0, 2}), 1e-13);
  const std::array halves{restricted(curve, {0, 0.8}), elevated(restricted(curve, {0.8, 2}), 4)};
  EXPECT_LT(widest_gap(curve, joined(halves), {0, 2}), 1e-13);
  EXPECT_LT(distance(reversed(whole(curve)).at(0.25), curve.point(1.5)), 1e-13);
}

TEST(Nurbs, RestrictingClampsUniformKnots) {
  const NurbsCurve uniform{{2, {0, 1, 2, 3, 4, 5}}, {weighted({0, 0, 0}), weighted({2, 2, 0}), weighted({4, 0, 0})}};
  const NurbsCurve clamped = restricted(uniform, {-10, 10});
  EXPECT_EQ(clamped.knots.values, (std::vector<double>{2, 2, 2, 3, 3, 3}));
  EXPECT_EQ(clamped.points.front().point(), (Vec3{1, 1, 0}));
  EXPECT_EQ(clamped.points.back().point(), (Vec3{3, 1, 0}));
}

TEST(Nurbs, UnrolledSurfaceCrossesItsSeam) {
  const NurbsSurface tube = to_nurbs(Cylinder{{}, 2}, {{0, kTurn}, {0, 1}});
  const NurbsSurface across = unrolled(tube, 0, {-1, 2});
  EXPECT_LT(distance(across.point({-0.5, 0.5}), tube.point({kTurn - 0.5, 0.5})), 1e-13);
  EXPECT_LT(distance(across.point({1.5, 0.5}), tube.point({1.5, 0.5})), 1e-13);
}

TEST(Sweep, RuledSurfaceIsStraightBetweenUnlikeCurves) {
  const NurbsCurve arc = to_nurbs(circular_arc({{0, 0, 9}}, 3).curve, {0, 2});
  const NurbsSurface surface = ruled(wiggle(), arc);
  EXPECT_LT(widest_gap(
                [&](double t) {
                  return surface.point({t, 0.25});
                },
                [&](double t) { return wiggle().point(t) * 0.75 + arc.point(t) * 0.25; }, {0, 2}),
            1e-12);
}

TEST(Curve, FlattenHoldsItsSag) {
  for (const Arc& arc : {whole(wiggle()), Arc{Ellipse{{}, {5, 0, 0}, {2, 1, 0}}, {0.3, 6}}}) {
    const std::vector<double> ts = flatten(arc.curve, arc.range, 1e-3);
    for (std::size_t i = 1; i < ts.size(); ++i) {
      const Vec3 between = point_at(arc.curve, Interval{ts[i - 1], ts[i]}.at(0.45));
      EXPECT_LE(distance_to_segment(between, point_at(arc.curve, ts[i - 1]), point_at(arc.curve, ts[i])), 1e-3);
    }
  }
}

TEST(Curve, BoxOfAnArcIsTight) {
  const Box box = hull_box(circular_arc({}, 2).curve, {kPi / 6, kPi});
  EXPECT_LT(distance(box.min, {-2, 0, 0}), 1e-14);
  EXPECT_LT(distance(box.max, {std::sqrt(3.0), 2, 0}), 1e-14);
}

TEST(Fit, CurveFollowsAHelix) {
  const auto helix = [](double t) { return Vec3{std::cos(t), std::sin(t), t / 10}; };
  const FittedCurve fitted = fit_curve(helix, std::array{0.0, 20.0}, 1e-9);
  EXPECT_LT(widest_gap(helix, [&](double t) { return point_at(fitted.curve, t); }, {0, 20}), 1.1e-9);
  EXPECT_LE(fitted.error, 1e-9);
}

TEST(Fit, LinearFunctionBecomesALine) {
  const FittedCurve fitted = fit_curve(
      [](double t) {
        return Vec3{1, 2 * t, 3 - t};
      },
      std::array{1.0, 2.0, 5.0}, 1e-12);
  EXPECT_TRUE(std::holds_alternative<Line>(fitted.curve));
}

TEST(Fit, SurfaceFollowsAWave) {
  const auto wave = [](Uv p) { return Vec3{p.u, p.v, std::sin(3 * p.u) * std::cos(p.v)}; };
  const FittedSurface fitted = fit_surface(wave, std::array{0.0, 3.0}, std::array{0.0, 2.0}, 1e-6);
  EXPECT_LT(widest_gap(
                [&](double t) {
                  return wave({3 * t, 2 - 2 * t});
                },
                [&](double t) {
                  return fitted.surface.point({3 * t, 2 - 2 * t});
                },
                {0, 1}),
            1e-6);
}

TEST(Closest, FindsPointsOfASplineCurve) {
  for (const double t : {0.0, 0.2, 0.9, 1.1, 1.7, 2.0}) {
    EXPECT_NEAR(closest_point(wiggle(), {0, 2}, wiggle().point(t)).t, t, 1e-9);
  }
}

TEST(Closest, FindsTheRightSideOfALongThinBlade) {
  const Arc section{Ellipse{{}, {5, 0, 0}, {0, 0.2, 0}}, {0, kTurn}};
  const NurbsCurve fine = bezier_form(to_nurbs(section.curve, section.range), angle_breaks(section.range, 0.02));
  const Surface blade = extruded(fine, {300, 100, 1e4});
  const SurfaceSearch search(blade);
  for (int i = 0; i < 40; ++i) EXPECT_LT(search.closest(point_at(blade, {0.157 * i, 0.024 * i})).distance, 1e-8);
}

TEST(Closest, StopsAtTheNearerEndOfAnArc) {
  const CurveFoot foot = closest_point(circular_arc({}, 1).curve, {0, kPi}, {-1, -1, 0});
  EXPECT_DOUBLE_EQ(foot.t, kPi);
  EXPECT_DOUBLE_EQ(foot.distance, 1);
}

}  // namespace
}  // namespace tenon
