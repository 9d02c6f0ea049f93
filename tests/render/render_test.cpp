#include "render/render.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "render/strokes.hpp"
#include "support/shapes.hpp"

namespace tenon::draw {
namespace {

using test::healed_model;
using Style = RenderOptions::Style;

constexpr View kFront{0, 0}, kTop{0, 90};
constexpr Color kClear{0, 0, 0, 0};

struct Rgba {
  int red, green, blue, opacity;
};

Rgba pixel(const Image& image, int x, int y) {
  const std::uint8_t* bytes = &image.pixels[4 * (static_cast<std::size_t>(y) * image.width + x)];
  return {bytes[0], bytes[1], bytes[2], bytes[3]};
}

/// In pixels.
double covered_area(const Image& image) {
  double area = 0;
  for (std::size_t i = 3; i < image.pixels.size(); i += 4) area += image.pixels[i] / 255.0;
  return area;
}

RenderOptions bare(const View& view) {
  return {.width = 100, .height = 100, .view = view, .background = kClear, .edges = false, .shadows = false};
}

/// The length in pixels of the strokes that have this pen.
double drawn_length(const Model& model, const RenderOptions& options, const Pen& pen) {
  const Subject subject(model, options);
  double total = 0;
  for (const Stroke& stroke : strokes_of(subject, trace::Scene(model), Camera(subject, options), options)) {
    if (stroke.pen != pen) continue;
    for (std::size_t i = 1; i < stroke.points.size(); ++i) total += length(stroke.points[i] - stroke.points[i - 1]);
  }
  return total;
}

std::ptrdiff_t count_of(LineKind kind, const std::vector<Polyline>& lines) {
  return std::ranges::count(lines, kind, &Polyline::kind);
}

TEST(Picture, FramesAndAntiAliasesAnySizeAnywhere) {
  for (const Transform& map : {Transform{}, scaling(1e-3), translation({1e6, -1e6, 1e6})}) {
    const Image image = image_of(healed_model(test::moved(test::cylinder(10, 5), map)), bare(kTop));
    EXPECT_NEAR(covered_area(image), kPi * 42 * 42, 5);
    EXPECT_EQ(pixel(image, 50, 50).opacity, 255);
    EXPECT_EQ(pixel(image, 10, 10).opacity, 0);
  }
}

TEST(Picture, WireThatLeavesThePictureIsCutOff) {
  RenderOptions options = bare(kFront);
  options.edges = true;
  const auto covered = [&](double reach) {
    Draft draft = test::block({10, 10, 10});
    draft.wires.push_back({{segment({0, 0, 5}, {reach, 0, 5})}});
    return covered_area(image_of(healed_model(draft), options));
  };
  EXPECT_GT(covered(1e23), covered(10));
}

TEST(Picture, NamedViewsLookAlongTheAxes) {
  const Model model = healed_model(test::block({40, 20, 10}));
  EXPECT_NEAR(covered_area(image_of(model, bare(kFront))), 84 * 21, 15);
  EXPECT_NEAR(covered_area(image_of(model, bare(kTop))), 84 * 42, 15);
  EXPECT_NEAR(covered_area(image_of(model, bare({0, 0, View::Up::y}))), 84 * 42, 15);
}

TEST(Picture, ShowsEachInstanceInItsColourOnItsSide) {
  Model model = healed_model(test::block({10, 10, 10}));
  const Id<Part> cube = model.root();
  model.parts.add(
      {{}, {{cube, {}, {.color = Color{1, 0, 0}}}, {cube, translation({20, 0, 20}), {.color = Color{0, 0, 1}}}}});
  const Image image = image_of(model, bare(kFront));
  const Rgba lower_left = pixel(image, 20, 80), upper_right = pixel(image, 80, 20);
  EXPECT_GT(lower_left.red, 2 * lower_left.blue);
  EXPECT_GT(upper_right.blue, 2 * upper_right.red);
}

TEST(Picture, PerspectiveShowsTheWallOfAHoleAlongItsAxis) {
  const Model model = healed_model(test::drilled_block({20, 20, 20}, 5));
  RenderOptions options = bare(kTop);
  EXPECT_NEAR(covered_area(image_of(model, options)), 84 * 84 - kPi * 21 * 21, 20);
  options.view.perspective_degrees = 60;
  const double eye = 20 * std::sqrt(3.0), far_radius = 21 * (eye - 10) / (eye + 10);
  EXPECT_NEAR(covered_area(image_of(model, options)), 84 * 84 - kPi * far_radius * far_radius, 20);
}

TEST(Picture, OutlinesABallAndShadesTheFloorUnderIt) {
  const Model ball = healed_model(test::sphere(10));
  RenderOptions options = bare({});
  const Image plain = image_of(ball, options);
  options.edges = true;
  const Image outlined = image_of(ball, options);
  int rim = 0;
  while (pixel(plain, rim, 50).opacity < 128) ++rim;
  EXPECT_LT(pixel(outlined, rim, 50).red, pixel(plain, rim, 50).red - 20);
  EXPECT_EQ(pixel(outlined, 50, 50).red, pixel(plain, 50, 50).red);

  options = bare({});
  options.shadows = true;
  const Model slab = healed_model(test::block({40, 40, 10}));
  EXPECT_GT(covered_area(image_of(slab, options)), covered_area(image_of(slab, bare({}))) + 20);
}

TEST(Picture, IsTheSameOnAnyThreads) {
  const Model model = healed_model(test::pillow({30, 20, 5}, 4));
  const RenderOptions options{.width = 150, .height = 140};
  Image alone;
  with_threads(1, [&] { alone = image_of(model, options); });
  EXPECT_TRUE(alone.pixels == image_of(model, options).pixels);
}

TEST(Picture, DrawsAFileOfOnlyCurvesOrOnePoint) {
  Brep curves;
  curves.wires.push_back({{circular_arc({}, 7)}});
  const RenderOptions options = bare(kTop);
  const double width = pen_for(LineKind::wire, {}, options).width;
  EXPECT_NEAR(covered_area(image_of(model_of({curves}), options)), kTurn * 42 * width, 10);

  Brep dot;
  dot.points.push_back({{5, 6, 7}});
  EXPECT_EQ(pixel(image_of(model_of({dot}), options), 50, 50).opacity, 255);
}

TEST(Lines, LeaveOutSeamsAndPoles) {
  EXPECT_EQ(lines_of(test::healed(test::cylinder(5, 10)), 0.01, 0).size(), 2U);
  EXPECT_EQ(lines_of(test::healed(test::sphere(5)), 0.01, 0).size(), 0U);
}

TEST(Lines, IsoCurvesStopAtTheTrims) {
  const std::vector<Polyline> lines = lines_of(test::healed(test::drilled_block({20, 20, 5}, 5)), 0.01, 1);
  EXPECT_EQ(count_of(LineKind::iso_curve, lines), 7 * 2 + 4);  // The hole cuts two on top and two underneath.
  for (const Polyline& line : lines) {
    for (const Vec3& point : line.points) EXPECT_GT(std::hypot(point.x - 10, point.y - 10), 4.98);
  }
}

TEST(Lines, KnowFreeEdges) {
  Draft draft = test::block({1, 2, 3});
  draft.faces.pop_back();
  const std::vector<Polyline> lines = lines_of(test::healed(draft), 0.01, 0);
  EXPECT_EQ(count_of(LineKind::free_edge, lines), 4);
  EXPECT_EQ(count_of(LineKind::edge, lines), 8);
}

TEST(Strokes, HideThreeEdgesOfACube) {
  const Model cube = healed_model(test::block({10, 10, 10}));
  RenderOptions options{.width = 200, .height = 200};
  const Pen pen = pen_for(LineKind::edge, {}, options);
  const double side = 84;  // The isometric hexagon is two sides high.
  EXPECT_NEAR(drawn_length(cube, options, pen), 9 * side, 3);
  options.style = Style::wireframe;
  options.hidden_lines = RenderOptions::HiddenLines::solid;
  EXPECT_NEAR(drawn_length(cube, options, pen), 12 * side, 1e-6);
}

TEST(Strokes, AreClippedUnderAStrongZoom) {
  const RenderOptions options{.width = 200, .height = 200, .view = {.zoom = 1000, .target = Vec3{5, 0, 10}}};
  const double across = 200 / std::cos(kPi / 6);
  EXPECT_NEAR(drawn_length(healed_model(test::block({10, 10, 10})), options, pen_for(LineKind::edge, {}, options)),
              across, 5);
}

}  // namespace
}  // namespace tenon::draw
