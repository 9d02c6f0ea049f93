#include <functional>

#include "geom/closest.hpp"
#include "geom/sweep.hpp"
#include "geom/transform.hpp"
#include "sample.hpp"

namespace tenon::test {
namespace {

/// Takes the plane z = 0 to the plane y = 0, with y becoming z.
constexpr Transform kUpright{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}, {}};

Result read_one(int type, const Numbers& parameters, int form = 0) {
  Sample sample;
  sample.add(type, parameters, {form});
  return sample.read();
}

void expect_on(const Arc& arc, const std::function<double(Vec3)>& equation, const Vec3& start, const Vec3& end) {
  for (const double fraction : {0.1, 0.3, 0.5, 0.9}) EXPECT_NEAR(equation(arc.at(fraction)), 0, 1e-9);
  EXPECT_TRUE(near(arc.start(), start));
  EXPECT_TRUE(near(arc.end(), end));
}

void expect_covers(const Surface& surface, const std::function<Vec3(double, double)>& wanted, double tolerance = 1e-9) {
  const SurfaceSearch search(surface);
  for (const double u : {0.0, 0.21, 0.66, 1.0}) {
    for (const double v : {0.0, 0.37, 1.0})
      EXPECT_LT(search.closest(wanted(u, v)).distance, tolerance) << u << ", " << v;
  }
}

TEST(Curves, CircularArcsRunCounterClockwise) {
  const Arc three_quarters = read_one(100, {5, 1, 1, 1, 3, 3, 1}).arc();
  EXPECT_DOUBLE_EQ(three_quarters.range.min, kPi / 2);
  EXPECT_DOUBLE_EQ(three_quarters.range.width(), 1.5 * kPi);
  EXPECT_TRUE(near(three_quarters.at(1.0 / 3), {-1, 1, 5}));
  EXPECT_EQ(read_one(100, {0, 0, 0, 2, 0, 2, 1e-15}).arc().range, (Interval{0, kTurn}));
  EXPECT_EQ(read_one(100, {0, 0, 0, 2, -1e-15, 0, 2}).arc().range.min, 0);
}

TEST(Curves, ConicsOfEveryKindAndPosition) {
  expect_on(read_one(104, {1, 0, 4, 0, 0, -4, 0, 2, 0, 0, -1}, 1).arc(),
            [](Vec3 p) { return p.x * p.x + 4 * p.y * p.y - 4; }, {2, 0, 0}, {0, -1, 0});
  expect_on(read_one(104, {1, 0, -1, 0, 0, -9, 0, -5, 4, -5, -4}, 2).arc(),
            [](Vec3 p) { return p.x * p.x - p.y * p.y - 9; }, {-5, 4, 0}, {-5, -4, 0});
  expect_on(read_one(104, {-1, 0, 1, 0, 0, -9, 0, 0, 3, 4, 5}, 2).arc(),
            [](Vec3 p) { return p.y * p.y - p.x * p.x - 9; }, {0, 3, 0}, {4, 5, 0});
  expect_on(read_one(104, {1, 0, 0, 0, -2, 0, 1, 4, 8, -2, 2}, 3).arc(), [](Vec3 p) { return p.x * p.x - 2 * p.y; },
            {4, 8, 1}, {-2, 2, 1});
  expect_on(read_one(104, {0, 0, 1, -1, 0, 0, 0, 4, -2, 1, 1}, 3).arc(), [](Vec3 p) { return p.y * p.y - p.x; },
            {4, -2, 0}, {1, 1, 0});
  // Tilted and off the origin, with no form.
  expect_on(read_one(104, {1, 1, 1, -3, 0, 0, 0, 0, 0, 3, 0}).arc(),
            [](Vec3 p) { return p.x * p.x + p.x * p.y + p.y * p.y - 3 * p.x; }, {}, {3, 0, 0});
  expect_on(read_one(104, {0, 1, 0, 0, 0, -1, 0, 1, 1, 4, 0.25}).arc(), [](Vec3 p) { return p.x * p.y - 1; }, {1, 1, 0},
            {4, 0.25, 0});
  EXPECT_EQ(read_one(104, {1, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1}).notes(), "error D1 iges-bad-entity");
}

TEST(Curves, CopiousDataArePointsOrPolylines) {
  const Numbers pairs{1, 3, 7, 0, 0, 1, 0, 1, 1}, triples{2, 3, 0, 0, 7, 1, 0, 7, 1, 1, 7};
  const Numbers with_vectors{3, 3, 0, 0, 7, 9, 9, 9, 1, 0, 7, 9, 9, 9, 1, 1, 7, 9, 9, 9};
  for (const Numbers& data : {pairs, triples, with_vectors}) {
    const int form = static_cast<int>(data[0]);
    EXPECT_EQ(read_one(106, data, form).draft().points.at(2).position, (Vec3{1, 1, 7}));
    const std::vector<Arc> sides = read_one(106, data, 10 + form).draft().wires.at(0).arcs;
    ASSERT_EQ(sides.size(), 2);
    EXPECT_TRUE(std::holds_alternative<Line>(sides[1].curve));
    EXPECT_TRUE(near(sides[1].end(), {1, 1, 7}));
  }
  EXPECT_TRUE(near(read_one(106, pairs, 63).draft().wires.at(0).arcs.at(2).end(), {0, 0, 7}));
  EXPECT_EQ(read_one(106, pairs, 40).model.provenance.entities.at(0).untranslated, 1);
}

TEST(Curves, ParametricSplinesKeepTheirParameters) {
  // (t, t², t³) from 1 to 4, in two segments.
  const Arc arc =
      read_one(112, {3, 2, 3, 2, 1, 2, 4, 1, 1, 0, 0, 1, 2, 1, 0, 1, 3, 3, 1, 2, 1, 0, 0, 4, 4, 1, 0, 8, 12, 6, 1})
          .arc();
  EXPECT_EQ(arc.range, (Interval{1, 4}));
  for (const double t : {1.5, 3.0}) EXPECT_TRUE(near(point_at(arc.curve, t), {t, t * t, t * t * t}));
}

TEST(Curves, BSplinesAreClampedAndCutToTheirRange) {
  // A uniform quadratic, which starts in the middle of its first leg.
  Numbers numbers{2, 2, 0, 0, 1, 0, 0, 1, 2, 3, 4, 5, 1, 1, 1, 0, 0, 0, 2, 0, 0, 2, 2, 0, 2, 2.5};
  const Arc arc = read_one(126, numbers).arc();
  EXPECT_EQ(std::get<NurbsCurve>(arc.curve).knots.values, (Numbers{2, 2, 2, 2.5, 2.5, 2.5}));
  EXPECT_TRUE(near(arc.start(), {1, 0, 0}));
  EXPECT_TRUE(near(arc.end(), {1.75, 0.25, 0}));
  numbers.resize(numbers.size() - 2);
  EXPECT_TRUE(near(read_one(126, numbers).arc().end(), {2, 1, 0}));
}

TEST(Curves, CompositesAreFlattenedUnderEveryMatrix) {
  Sample sample;
  const Pointer up = sample.matrix(translation({0, 0, 1}));
  const Pointer turned_then_up = sample.matrix(rotation({}, {0, 0, 1}, kPi / 2), {.matrix = up});
  const Pointer inner = sample.list(102, {sample.point({}), sample.line({}, {1, 0, 0}, {.matrix = turned_then_up})});
  sample.list(102, {inner, sample.circle({0, 0, 1}, 1, {kPi / 2, kPi})},
              {.matrix = sample.matrix({.x = {-1, 0, 0}}, {1})});
  const Result result = sample.read();
  const std::vector<Arc>& arcs = result.draft().wires.at(0).arcs;
  ASSERT_EQ(arcs.size(), 2);
  EXPECT_TRUE(near(arcs[0].end(), {0, 1, 1}));
  EXPECT_TRUE(near(arcs[1].end(), {1, 0, 1}));
  EXPECT_TRUE(result.draft().points.empty());
}

TEST(Curves, RoundedRotationsKeepCirclesRound) {
  Sample sample;
  sample.circle({}, 1, {0, 0},
                {.matrix = sample.matrix({{0.707107, 0, 0.707107}, {0, 1, 0}, {-0.707107, 0, 0.707107}, {}})});
  EXPECT_TRUE(std::get<Ellipse>(sample.read().arc().curve).is_circle());
}

TEST(Curves, OffsetsAreExactWhereTheyCanBe) {
  Sample round;
  round.add(130, {round.circle({}, 5), 1, 0, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, kPi});
  EXPECT_TRUE(near(round.read().arc().at(0.5), {0, 3, 0}));
  EXPECT_EQ(round.read().notes(), "");

  Sample tapered;
  tapered.add(130, {tapered.line({}, {10, 0, 0}), 2, 0, 0, 1, 1, 0, 3, 10, 0, 0, 1, 0, 1});
  EXPECT_TRUE(near(tapered.read().arc().at(0.5), {5, 2, 0}));
  EXPECT_EQ(tapered.read().notes(), "");

  Sample by_curve;
  const Pointer law = by_curve.spline(NurbsCurve{Knots::bezier(2), {{0, 0, 0, 1}, {0, 0, 0, 1}, {0, 4, 0, 1}}});
  by_curve.add(130, {by_curve.line({}, {10, 0, 0}), 3, law, 2, 2, 0, 0, 0, 0, 0, 0, 1, 0, 1});
  EXPECT_TRUE(near(by_curve.read().arc().at(0.5), {5, 1, 0}));
  EXPECT_EQ(by_curve.read().notes(), "warning D5 iges-approximated");
}

TEST(Curves, ABadOneCostsOnlyItself) {
  const std::pair<int, const char*> faults[] = {{110, "0,0,0,NaN,0,0"},
                                                {110, "0,0,0,1E999,0,0"},
                                                {110, "0,0,zero,1,0,0"},
                                                {126, "1,1,0,0,0,0,0,0,1,1,1,0,0,0,0,1,0,0,0,1"},
                                                {126, "1,1,0,0,0,0,0,1,0.5,1,1,1,0,0,0,1,0,0,0,1"},
                                                {126, "1,1,0,0,0,0,0,0,1,1,1,1,0,0,0"},
                                                {126, "1999999999,3,0,0,0,0"},
                                                {126, "1,40,0,0,0,0"},
                                                {126, "-5,1"},
                                                {128, "60000,60000,1,1,0,0,0,0,0"},
                                                {106, "2,1000000000,0,0,0"},
                                                {112, "3,1,3,0,0"},
                                                {114, "3,1,40000,40000"},
                                                {102, "1,1"},
                                                {102, "1,99"},
                                                {102, "1,2"},
                                                {102, "0"},
                                                {130, "1,1,0,0,0,1,0,0,0,0,0,1,0,1"},
                                                {140, "0,0,1,1,1"},
                                                {144, "1,0,0,0"},
                                                {120, "1,1,0,1"},
                                                {196, "1,1"},
                                                {408, "99"},
                                                {414, "3,0"}};
  for (const auto& [type, parameters] : faults) {
    Sample sample;
    sample.add_text(type, parameters, {type == 106 ? 12 : 0});
    sample.point({1, 2, 3});
    sample.point({4, 5, 6});
    const Result result = sample.read();
    EXPECT_EQ(result.notes(), "error D1 iges-bad-entity") << type << "," << parameters;
    EXPECT_EQ(result.draft().points.back().position, (Vec3{4, 5, 6}));
  }
  Sample cyclic;
  cyclic.line({}, {1, 0, 0}, {.matrix = cyclic.matrix({}, {.matrix = 1})});
  EXPECT_EQ(cyclic.read().notes(), "error D3 iges-bad-entity");
}

TEST(Surfaces, BoundedAndPerforatedPlanes) {
  Sample sample;
  const Pointer outer = sample.add(108, {0, 0, -2, -6, sample.circle({0, 0, 3}, 5)}, {1});
  EXPECT_TRUE(near(normal_of(sample.read().face(), {}), {0, 0, -1}));
  EXPECT_TRUE(near(std::get<Plane>(sample.read().face().surface).frame.origin, {0, 0, 3}));
  sample.add(402, {1, 1, outer, sample.add(108, {0, 0, 1, 3, sample.circle({0, 0, 3}, 1)}, {-1})}, {9});
  EXPECT_TRUE(near(box_of(sample.read().face().loops.at(1)), {{-1, -1, 3}, {1, 1, 3}}));
  EXPECT_EQ(read_one(108, {0, 0, 1, 0, 0}).notes(), "warning D1 iges-unbounded");
}

TEST(Surfaces, ParametricSplineSurface) {
  // (u, v, u v²) in two rows of two patches.
  Numbers numbers{3, 1, 2, 2, 0, 1, 3, 0, 2, 3};
  for (const double u : {0.0, 1.0}) {
    for (const double v : {0.0, 2.0}) {
      Numbers patch(48);
      patch[0] = u, patch[1] = 1, patch[16] = v, patch[20] = 1;
      patch[32] = u * v * v, patch[33] = v * v, patch[36] = 2 * u * v, patch[37] = 2 * v, patch[40] = u, patch[41] = 1;
      numbers.insert(numbers.end(), patch.begin(), patch.end());
    }
    numbers.insert(numbers.end(), 48, 99);
  }
  const Surface surface = read_one(114, numbers).face().surface;
  for (const auto [u, v] : {Uv{0.5, 1}, Uv{2, 0.5}, Uv{0.3, 2.5}, Uv{2.5, 2.5}})
    EXPECT_TRUE(near(point_at(surface, {u, v}), {u, v, u * v * v}));
}

TEST(Surfaces, BSplineSurfaceIsCutToItsRangeOnlyWhenUntrimmed) {
  Sample sample;
  const Pointer surface = sample.add(128, {1, 1, 1, 1, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0,    1,   1, 0, 0,
                                           0, 0, 0, 0, 0, 4, 0, 0, 0, 4, 0, 4, 4, 0, 0.25, 0.5, 0, 1});
  EXPECT_EQ(domain_of(sample.read().face().surface).u, (Interval{0.25, 0.5}));
  sample.trimmed(surface, sample.rectangle({{0.2, 0.6}, {0, 1}}), 0);
  EXPECT_EQ(domain_of(sample.read().face().surface).u, (Interval{0, 1}));
}

TEST(Surfaces, RuledByParameterOrByLength) {
  const NurbsCurve uneven{Knots::bezier(2), {{0, 0, 0, 1}, {1, 0, 0, 1}, {8, 0, 0, 1}}};
  for (const int form : {0, 1}) {
    Sample sample;
    sample.add(118, {sample.spline(uneven), sample.line({8, 4, 4}, {0, 4, 0}), 1, 0}, {form});
    const Result result = sample.read();
    expect_covers(
        result.face().surface,
        [&](double u, double v) {
          return (form == 0 ? Vec3{8 * u, 0, 0} : uneven.point(u)) * (1 - v) + Vec3{8 * u, 4, 4 * u} * v;
        },
        1e-5);
    EXPECT_EQ(result.notes(), form == 0 ? "warning D5 iges-approximated" : "");
  }
  Sample cone;
  cone.add(118, {cone.circle({}, 2, {0, 4}), cone.circle({0, 0, 1}, 1, {0, 4}), 0, 0});
  expect_covers(cone.read().face().surface, [](double u, double v) {
    return Vec3{(2 - v) * std::cos(4 * u), (2 - v) * std::sin(4 * u), v};
  });
  EXPECT_EQ(cone.read().notes(), "");
}

/// Checks the kind, the points, the normal and the outline of a profile in the plane y = 0 turned from 1 to 3.
template <class Kind>
Kind expect_revolution(const Arc& profile, bool untrimmed = true) {
  Sample sample;
  const auto* circle = std::get_if<Ellipse>(&profile.curve);
  const Pointer curve = circle ? sample.circle({circle->center.x, circle->center.z, 0}, length(circle->x),
                                               profile.range, {.matrix = sample.matrix(kUpright)})
                               : sample.line(profile.start(), profile.end());
  const Pointer surface = sample.revolved(curve, {1, 3});
  if (!untrimmed) sample.trimmed(surface, sample.rectangle({profile.range, {1, 3}}), 0);
  const DraftFace face = sample.read().face();
  const auto point = [&](double u, double v) { return rotation({}, {0, 0, 1}, 1 + 2 * v).point(profile.at(u)); };
  expect_covers(face.surface, point);
  const Vec3 normal =
      normalized(cross(point(0.4 + 1e-6, 0.5) - point(0.4, 0.5), point(0.4, 0.5 + 1e-6) - point(0.4, 0.5)));
  EXPECT_TRUE(near(normal_of(face, point(0.4, 0.5)), normal, 1e-4));
  if (!face.loops.empty()) {
    const auto side = [&](double v) { return transformed(profile, rotation({}, {0, 0, 1}, 1 + 2 * v)); };
    const auto rim = [&](double u) {
      return Arc{
          Ellipse{
              {0, 0, profile.at(u).z}, {profile.at(u).x, profile.at(u).y, 0}, {-profile.at(u).y, profile.at(u).x, 0}},
          {1, 3}};
    };
    EXPECT_TRUE(near(box_of(face.loops[0]), box_of(loop_of({side(0), side(1), rim(0), rim(1)})), 1e-5));
  }
  return std::get<Kind>(face.surface);
}

Arc upright_arc(double x, double radius, Interval angles) {
  return transformed(circular_arc({{x, 1, 0}}, radius, angles), kUpright);
}

TEST(Surfaces, RevolutionsOfLinesAndCirclesAreAnalytic) {
  EXPECT_DOUBLE_EQ(expect_revolution<Cylinder>(segment({2, 0, 0}, {2, 0, 5})).radius, 2);
  expect_revolution<Cylinder>(segment({0, -2, 5}, {0, -2, 0}));
  EXPECT_DOUBLE_EQ(expect_revolution<Cone>(segment({0, 0, 4}, {2, 0, 0})).slope, -0.5);
  expect_revolution<Plane>(segment({1, 0, 2}, {3, 0, 2}), false);
  EXPECT_DOUBLE_EQ(expect_revolution<Sphere>(upright_arc(0, 2, {kPi / 2, 1.5 * kPi})).radius, 2);
  EXPECT_DOUBLE_EQ(expect_revolution<Torus>(upright_arc(5, 2, {2, 5})).major, 5);
  EXPECT_DOUBLE_EQ(expect_revolution<Torus>(upright_arc(1, 2, {0, 2})).major, 1);       // an apple
  EXPECT_DOUBLE_EQ(expect_revolution<Torus>(upright_arc(1, 2, {2.5, 3.5})).major, -1);  // a lemon
}

TEST(Surfaces, OtherRevolutionsAreExactSplines) {
  expect_revolution<NurbsSurface>(segment({1, -2, 0}, {1, 2, 3}));
  expect_revolution<NurbsSurface>(segment({2, 0, 0}, {-1, 0, 3}));
  expect_revolution<NurbsSurface>(upright_arc(1, 2, {0, 3}));
  expect_revolution<NurbsSurface>(segment({1, 0, 2}, {3, 0, 2}));
}

TEST(Surfaces, RevolutionAnglesAsSendersWriteThem) {
  for (const auto& [written, sweep] : {std::pair{Interval{0, 6.28318}, kTurn},
                                       {{0, 6.2832}, kTurn},
                                       {{0, 0}, kTurn},
                                       {{0, 90}, kPi / 2},
                                       {{5, 1}, kTurn - 4}}) {
    Sample sample;
    sample.revolved(sample.line({1, 0, 0}, {1, 0, 1}), written);
    EXPECT_NEAR(sample.read().face().loops.at(0).at(0).arc.range.width(), sweep, 1e-12);
  }
}

TEST(Surfaces, TabulatedCylinders) {
  Sample round;
  round.add(122, {round.circle({}, 2, {0, kPi}), 2, 0, -3});
  const DraftFace face = round.read().face();
  EXPECT_EQ(std::get<Cylinder>(face.surface).radius, 2);
  EXPECT_TRUE(near(box_of(face.loops.at(0)), {{-2, 0, -3}, {2, 2, 0}}));
  EXPECT_TRUE(near(normal_of(face, {0, 2, -1}), {0, -1, 0}));

  Sample oblique;
  oblique.add(122, {oblique.circle({}, 2, {0, kPi}), 3, 0, 3});
  expect_covers(oblique.read().face().surface, [](double u, double v) {
    return Vec3{2 * std::cos(kPi * u) + v, 2 * std::sin(kPi * u), 3 * v};
  });

  Sample flat;
  flat.trimmed(flat.add(122, {flat.line({}, {2, 0, 0}), 1, 3, 0}), flat.rectangle({{0, 1}, {0, 1}}), 0);
  EXPECT_TRUE(std::holds_alternative<Plane>(flat.read().face().surface));
  EXPECT_TRUE(near(box_of(flat.read().face().loops.at(0)), {{}, {3, 3, 0}}));
}

TEST(Surfaces, OffsetsFollowTheirIndicator) {
  for (const double side : {-1.0, 1.0}) {
    Sample round;
    round.add(140, {-side, 0, 0, 0.5, round.revolved(round.line({2, 0, 0}, {2, 0, 1}))});
    EXPECT_DOUBLE_EQ(std::get<Cylinder>(round.read().face().surface).radius, 2 + side / 2);
  }
  Sample cone;
  cone.add(140, {-1, 0, 1, std::sqrt(2), cone.revolved(cone.line({2, 0, 0}, {1, 0, 1}))});
  EXPECT_TRUE(near(box_of(cone.read().face().loops.at(0)), {{-3, -3, 1}, {3, 3, 2}}));
  EXPECT_EQ(cone.read().notes(), "");

  Sample free;
  free.add(140, {0, 1, 0, 1, free.spline(extruded(to_nurbs(circular_arc({}, 2).curve, {0, kPi}), {0, 0, 1}))});
  expect_covers(
      free.read().face().surface,
      [](double u, double v) {
        return Vec3{3 * std::cos(kPi * u), 3 * std::sin(kPi * u), v};
      },
      1e-6);
  EXPECT_EQ(free.read().notes(), "warning D3 iges-approximated");
}

TEST(Surfaces, WholeSpheresAndToriUnderAnyMatrix) {
  Sample ball;
  ball.units = "1.,10,2HCM";
  ball.add(196, {ball.point({1, 0, 0}), 2}, {.matrix = ball.matrix({.x = {-1, 0, 0}})});
  EXPECT_DOUBLE_EQ(std::get<Sphere>(ball.read().face().surface).radius, 20);
  EXPECT_TRUE(near(std::get<Sphere>(ball.read().face().surface).frame.origin, {-10, 0, 0}));

  Sample stretched;
  stretched.add(198, {stretched.point({}), stretched.direction({0, 0, 1}), 3, 1},
                {.matrix = stretched.matrix({.z = {0, 0, 2}})});
  expect_covers(stretched.read().face().surface, [](double u, double v) {
    return Vec3{(3 + std::cos(6 * v)) * std::cos(6 * u), (3 + std::cos(6 * v)) * std::sin(6 * u), 2 * std::sin(6 * v)};
  });
}

}  // namespace
}  // namespace tenon::test
