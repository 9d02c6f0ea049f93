#include "geom/surface.hpp"

#include <gtest/gtest.h>

#include "geom/box_tree.hpp"
#include "geom/closest.hpp"
#include "geom/recognize.hpp"
#include "geom/transform.hpp"

namespace tenon {
namespace {

const Frame kTilted = Frame::along({10, -20, 5}, {1, 2, 3}, {0, 1, 0});
constexpr UvBox kPatch{{0.3, 2.9}, {0.1, 0.7}};

class EveryKind : public testing::TestWithParam<Surface> {};

INSTANTIATE_TEST_SUITE_P(Surface, EveryKind,
                         testing::Values(Plane{kTilted}, Cylinder{kTilted, 3}, Cone{kTilted, 2, -0.5},
                                         Sphere{kTilted, 4}, Torus{kTilted, 5, 1}, Torus{kTilted, 1, 2},
                                         Torus{kTilted, -1, 3}),
                         [](const auto& test) { return std::to_string(test.index); });

TEST_P(EveryKind, NormalIsTheCrossOfTheDerivatives) {
  const SurfacePoint at = evaluate(GetParam(), {1, 0.5});
  EXPECT_LT(distance(normal_at(GetParam(), {1, 0.5}), normalized(cross(at.du, at.dv))), 1e-14);
  EXPECT_LT(distance(point_at(iso_curve(GetParam(), 0, 0.5), 1), at.point), 1e-13);
  EXPECT_LT(distance(point_at(iso_curve(GetParam(), 1, 1), 0.5), at.point), 1e-13);
}

TEST_P(EveryKind, ProjectionUndoesAnOffset) {
  const Uv uv{2, 0.4};
  const Vec3 target = point_at(GetParam(), uv) + normal_at(GetParam(), uv) * 0.01;
  const SurfaceFoot foot = closest_point_near(GetParam(), target, {1, 0});
  EXPECT_LT(length(foot.uv - uv), 1e-12);
  EXPECT_NEAR(foot.distance, 0.01, 1e-12);
  const Surface spline = to_nurbs(GetParam(), kPatch);
  EXPECT_NEAR(SurfaceSearch(spline).closest(target).distance, 0.01, 1e-10);
}

TEST_P(EveryKind, MirroredScaledImageKeepsPointsAndSides) {
  const Transform map = rotation({1, 1, 1}, {3, 0, 1}, 0.7) * Transform{{-2, 0, 0}, {0, 2, 0}, {0, 0, 2}, {5, 6, 7}};
  const TransformedSurface image = transformed(GetParam(), map);
  const Uv uv{1.2, 0.3}, moved = as_uv(image.parameters.point(as_vec3(uv)));
  EXPECT_LT(distance(point_at(image.surface, moved), map.point(point_at(GetParam(), uv))), 1e-12);
  EXPECT_NEAR(dot(normal_at(image.surface, moved), transformed_normal(map, normal_at(GetParam(), uv))),
              image.turned_over ? -1 : 1, 1e-12);
}

TEST_P(EveryKind, IsRecognizedInItsSpline) {
  const NurbsSurface spline = to_nurbs(GetParam(), kPatch);
  for (const bool exchange : {false, true}) {
    const auto found = recognize(exchange ? transposed(spline) : spline, 1e-9);
    ASSERT_TRUE(found);
    EXPECT_EQ(found->surface.index(), GetParam().index());
    const SurfaceFoot foot = closest_point_near(found->surface, point_at(GetParam(), {5, 0.9}), {});
    EXPECT_LT(foot.distance, 1e-9);
    EXPECT_NEAR(dot(normal_at(found->surface, foot.uv), normal_at(GetParam(), {5, 0.9})),
                found->turned_over != exchange ? -1 : 1, 1e-9);
  }
}

TEST_P(EveryKind, IsNotRecognizedOnceDented) {
  NurbsSurface spline = to_nurbs(GetParam(), kPatch);
  spline.points[1] = transformed(spline.points[1], translation(normal_at(GetParam(), {1, 0.1}) * 1e-4));
  EXPECT_FALSE(recognize(spline, 1e-6));
}

TEST(Recognize, CirclesAndLinesButNotEllipses) {
  const auto circle = recognize(to_nurbs(circular_arc(kTilted, 3).curve, {1, 1 + kTurn}), {1, 1 + kTurn}, 1e-9);
  ASSERT_TRUE(circle);
  EXPECT_EQ(circle->arc.range, (Interval{0, kTurn}));
  EXPECT_LT(distance(circle->arc.at(0.25), point_at(circular_arc(kTilted, 3).curve, 1 + kPi / 2)), 1e-12);

  const auto line = recognize(elevated(to_nurbs(Line{{}, {1, 2, 3}}, {0, 1}), 3), {0, 1}, 1e-9);
  ASSERT_TRUE(line);
  EXPECT_TRUE(std::holds_alternative<Line>(line->arc.curve));
  EXPECT_FALSE(recognize(to_nurbs(Ellipse{{}, {3, 0, 0}, {0, 3.001, 0}}, {0, 3}), {0, 3}, 1e-6));
}

TEST(Transform, InverseAndScale) {
  const Transform shear{{1, 0, 0}, {0.5, 2, 0}, {0, 1, 3}, {4, 5, 6}};
  EXPECT_LT(distance(inverse(shear).point(shear.point({7, 8, 9})), {7, 8, 9}), 1e-13);
  EXPECT_FALSE(uniform_scale(shear));
  EXPECT_NEAR(uniform_scale(rotation({}, {1, 1, 0}, 1) * scaling(-3)).value_or(0), 3, 1e-14);
}

TEST(BoxTree, FindsExactlyTheOverlaps) {
  std::vector<Box> boxes;
  for (int i = 0; i < 200; ++i) {
    const Vec3 corner{std::sin(i) * 10, std::cos(3 * i) * 10, i / 20.0};
    boxes.push_back(Box{corner, corner}.padded(1));
  }
  const Box question{{-4, -4, 2}, {5, 6, 7}};
  std::vector<int> found(boxes.size());
  BoxTree(boxes).for_each_overlap(question, [&](std::size_t i) { ++found[i]; });
  for (std::size_t i = 0; i < boxes.size(); ++i) EXPECT_EQ(found[i], boxes[i].overlaps(question) ? 1 : 0);
}

}  // namespace
}  // namespace tenon
