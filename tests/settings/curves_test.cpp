// The settings that decide which edges the curves of an IGES file become.
#include "fixture.hpp"
#include "geom/continuity.hpp"

namespace tenon::test {
namespace {

using Curves = Configured;

NurbsCurve polyline(const std::vector<Vec3>& points) {
  NurbsCurve curve{{1, {0}}};
  for (const Vec3& point : points) {
    curve.knots.values.push_back(static_cast<double>(curve.points.size()));
    curve.points.push_back(weighted(point));
  }
  curve.knots.values.push_back(curve.knots.values.back());
  return curve;
}

std::vector<Vec3> on_circle(int sides, double angle) {
  std::vector<Vec3> points;
  for (int i = 0; i <= sides; ++i) points.push_back(circular_arc({}, 10, {0, angle}).at(1.0 * i / sides));
  return points;
}

std::size_t wire_pieces(const Sample& sample, const std::string& continuity) {
  return read(sample.text(), "read.iges.bspline.continuity=" + continuity).brep().wires.at(0).arcs.size();
}

TEST_F(Curves, ContinuityDecidesWhereAWireIsCut) {
  std::vector<Vec3> points = on_circle(12, kPi / 2);  // eleven slight bends
  points.push_back({0, 0, 0});                        // and a corner
  Sample sample;
  sample.spline(polyline(points));
  EXPECT_EQ(wire_pieces(sample, "0"), 1U);
  EXPECT_EQ(wire_pieces(sample, "corners"), 2U);
  EXPECT_EQ(wire_pieces(sample, "1"), 13U);
}

TEST_F(Curves, OnlyAParametricSplineIsCutIntoC2Pieces) {
  // y = x^2, then its tangent, then more of the same line.
  Sample sample;
  sample.add(112, {3, 1, 3, 3, 0, 1, 2, 3,  //
                   0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 2, 0, 0, 0, 0, 0, 0,
                   2, 1, 0, 0, 3, 2, 0, 0, 0, 0, 0, 0, 3, 1, 0, 0, 5, 2, 0, 0, 0, 0, 0, 0});
  EXPECT_EQ(wire_pieces(sample, "1"), 1U);
  EXPECT_EQ(wire_pieces(sample, "2"), 2U);

  Sample as_b_spline;
  as_b_spline.spline(std::get<NurbsCurve>(sample.read().arc().curve));
  EXPECT_EQ(wire_pieces(as_b_spline, "2"), 1U);
}

TEST_F(Curves, ContinuityCutsBoundariesAndKeepsTheirArea) {
  const NurbsCurve square = polyline({{1, 1, 0}, {9, 1, 0}, {9, 9, 0}, {1, 9, 0}, {1, 1, 0}});
  Sample trimmed, bounded_plane;
  trimmed.trimmed(trimmed.sheet(), 0, trimmed.spline(square));
  bounded_plane.add(108, {0, 0, 1, 0, bounded_plane.spline(square), 0, 0, 0, 0}, {1});
  for (const Sample* sample : {&trimmed, &bounded_plane}) {
    for (const auto& [continuity, edges] : {std::pair{"0", 1U}, {"1", 4U}}) {
      const Measures got = read(sample->text(), std::string("read.iges.bspline.continuity=") + continuity).total();
      EXPECT_EQ(got.counts.free_edges, edges);
      EXPECT_NEAR(got.area, 64, 1e-7);
    }
  }
}

TEST_F(Curves, APolylineIsSmoothedFromCornerToCorner) {
  std::vector<Vec3> points = on_circle(16, kPi);
  points.push_back(points.front());
  Sample sample;
  sample.trimmed(sample.add(108, {0, 0, 1, 0, 0, 0, 0, 0, 0}), 0, sample.spline(polyline(points)));
  EXPECT_NEAR(read(sample.text()).total().area, 16 * 50 * std::sin(kPi / 16), 1e-6);

  const Read smooth = read(sample.text(), "read.iges.bspline.approxd1.mode=On");
  EXPECT_NEAR(smooth.total().area, 50 * kPi, 0.01);
  EXPECT_EQ(smooth.total().counts.free_edges, 2U);
  const auto note = std::ranges::find(smooth.report, "iges-approximated", &Diagnostic::code);
  ASSERT_NE(note, smooth.report.end());
  EXPECT_NEAR(*note->size, 10 * (1 - std::cos(kPi / 32)), 2e-3);
}

TEST_F(Curves, TheCubicPassesThroughUnevenPoints) {
  const std::vector<Vec3> points{{0, 0, 0}, {1, 1, 0}, {4, 2, 1}, {5, 2, 3}, {9, 0, 3}};
  for (const std::size_t count : {3, 5}) {
    const NurbsCurve cubic = interpolating_cubic(std::span(points).first(count));
    ASSERT_EQ(cubic.knots.count(), static_cast<int>(count) + 2);
    for (std::size_t i = 0; i < count; ++i) EXPECT_TRUE(near(cubic.point(cubic.knots.values[i + 3]), points[i]));
  }
}

/// The area under each mode of a square of the sheet, whose 3D boundary has the side 8.
std::vector<double> areas(double flat_side, double preference, bool cut_differently = false) {
  Sample sample;
  const double far = 0.1 + flat_side / 10;
  std::vector<Vec3> flat{{0.1, 0.1, 0}, {far, 0.1, 0}, {far, far, 0}, {0.1, far, 0}};
  if (cut_differently) flat.insert(flat.begin() + 1, {0.4, 0.1, 0});
  sample.trimmed(sample.sheet(), sample.polygon(flat), sample.rectangle({{1, 9}, {1, 9}}), preference);
  std::vector<double> all;
  for (const std::string mode : {"0", "2", "-2", "3", "-3"}) {
    all.push_back(std::round(100 * read(sample.text(), "read.surfacecurve.mode=" + mode).total().area) / 100);
  }
  return all;
}

TEST_F(Curves, TheModeChoosesBetweenBoundariesThatDiffer) {
  EXPECT_EQ(areas(5, 2), (std::vector<double>{64, 25, 25, 64, 64})) << "the sender prefers 3D";
  EXPECT_EQ(areas(5, 1), (std::vector<double>{25, 25, 25, 64, 64})) << "the sender prefers 2D";
}

TEST_F(Curves, OnlyTheForcedModeTakesA2DBoundaryThatAgrees) {
  EXPECT_EQ(areas(8.01, 0), (std::vector<double>{64, 64, 64.16, 64, 64}));
  EXPECT_EQ(areas(8.01, 0, true), (std::vector<double>{64, 64.16, 64.16, 64, 64}));
}

TEST_F(Curves, Forced3DDoesNotLookAtThe2DBoundary) {
  Sample sample;
  sample.trimmed(sample.sheet(), sample.rectangle({{0.1, 0.5}, {0.1, 0.5}}), sample.rectangle({{1, 9}, {1, 9}}));
  EXPECT_EQ(read(sample.text(), "read.surfacecurve.mode=3").count("iges-trims-disagree"), 1);
  EXPECT_EQ(read(sample.text(), "read.surfacecurve.mode=-3").count("iges-trims-disagree"), 0);
}

TEST_F(Curves, TheModeReachesTheLoopsOfBrepFaces) {
  Sample sample;  // a circle of radius 4 in space, and of radius 3 in the parameter plane
  const Pointer vertices = sample.add(502, {1, 9, 5, 0}, {1});
  const Pointer edges = sample.add(504, {1, sample.circle({5, 5, 0}, 4), vertices, 1, vertices, 1}, {1});
  const Pointer loop = sample.add(508, {1, 0, edges, 1, 1, 1, 0, sample.circle({0.5, 0.5, 0}, 0.3)}, {1});
  sample.add(510, {sample.sheet(), 1, 1, loop}, {1});
  for (const auto& [mode, radius] : {std::pair{"0", 4}, {"3", 4}, {"-3", 4}, {"2", 3}, {"-2", 3}}) {
    const double area = read(sample.text(), std::string("read.surfacecurve.mode=") + mode).total().area;
    EXPECT_NEAR(area, kPi * radius * radius, 1e-4) << mode;
  }
}

TEST_F(Curves, ASoundSolidIsTheSameInEveryMode) {
  const Model model = healed_model(as_splines(drilled_block({40, 20, 10}, 4)));
  for (const std::string form : {"faces", "brep"}) {
    const std::string file = saved(model, "write.convertsurface.mode=off write.iges.brep.mode=" + form);
    for (const std::string mode : {"2", "-2", "3", "-3"}) {
      const Measures got = read(file, "read.surfacecurve.mode=" + mode).total();
      EXPECT_NEAR(got.volume, 8000 - 160 * kPi, 1e-3) << form << mode;
    }
  }
}

}  // namespace
}  // namespace tenon::test
