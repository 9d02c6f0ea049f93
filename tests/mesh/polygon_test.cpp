#include "mesh/polygon.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

namespace tenon::mesh {
namespace {

using Polygon = std::vector<GridPoint>;

std::vector<Corner> corners_of(const std::vector<Polygon>& polygons) {
  std::vector<Corner> corners;
  for (const Polygon& polygon : polygons) {
    const int first = static_cast<int>(corners.size());
    for (const GridPoint& at : polygon) corners.push_back({at, static_cast<int>(corners.size()) + 1, corners.size()});
    corners.back().next = first;
  }
  return corners;
}

/// Checks that the triangles' sides, once opposite ones cancel, are the polygons' segments.
void expect_bounded_by(const Filling& filling, const std::vector<Corner>& corners) {
  std::map<std::pair<int, int>, int> balance;
  const auto add = [&](int a, int b, int count) {
    balance[{std::min(a, b), std::max(a, b)}] += a < b ? count : -count;
  };
  const auto add_triangle = [&](const std::array<int, 3>& nodes, int count) {
    for (int i = 0; i < 3; ++i) {
      if (nodes[i] != nodes[(i + 1) % 3]) add(nodes[i], nodes[(i + 1) % 3], count);
    }
  };
  const Triangulation& mesh = filling.triangulation;
  for (int triangle = 0; triangle < mesh.triangle_count(); ++triangle) {
    const auto [a, b, c] = mesh.corners(triangle);
    ASSERT_GT(orientation(mesh.at(a), mesh.at(b), mesh.at(c)), 0);
    add_triangle({a, b, c}, mesh.winding(triangle));
  }
  for (const auto& splice : filling.splices) add_triangle(splice, 1);
  for (std::size_t i = 0; i < corners.size(); ++i) add(filling.nodes[i], filling.nodes[corners[i].next], -1);
  for (const auto& [edge, count] : balance) ASSERT_EQ(count, 0) << edge.first << " to " << edge.second;
}

std::int64_t twice_filled_area(const Triangulation& mesh) {
  std::int64_t sum = 0;
  for (int triangle = 0; triangle < mesh.triangle_count(); ++triangle) {
    const auto [a, b, c] = mesh.corners(triangle);
    if (mesh.winding(triangle) != 0) sum += orientation(mesh.at(a), mesh.at(b), mesh.at(c));
  }
  return sum;
}

const Polygon kSquare{{0, 0}, {100, 0}, {100, 100}, {0, 100}};

TEST(Polygon, LeavesOutAHole) {
  const std::vector<Corner> corners = corners_of({kSquare, {{10, 10}, {10, 30}, {90, 30}, {90, 10}}});
  const Filling filling = fill_polygons(corners, {});
  expect_bounded_by(filling, corners);
  EXPECT_EQ(twice_filled_area(filling.triangulation), 2 * (10000 - 1600));
  EXPECT_TRUE(filling.splices.empty());
  EXPECT_TRUE(filling.tangled.empty());
}

TEST(Polygon, AHoleMayShareACornerWithTheOutline) {
  std::vector<Corner> corners = corners_of({kSquare, {{0, 0}, {20, 40}, {40, 20}}});
  corners[4].point = corners[0].point;
  const Filling filling = fill_polygons(corners, {});
  expect_bounded_by(filling, corners);
  EXPECT_EQ(twice_filled_area(filling.triangulation), 2 * (10000 - 600));
  EXPECT_TRUE(filling.splices.empty());
}

TEST(Polygon, NamesTheSegmentThatAHoleCrossesOrLiesBeyond) {
  for (const std::int32_t left : {95, 102}) {
    const std::vector<Corner> corners = corners_of({kSquare, {{left, 50}, {110, 55}, {110, 45}}});
    const Filling filling = fill_polygons(corners, {});
    expect_bounded_by(filling, corners);
    EXPECT_EQ(std::ranges::count(filling.tangled, 1), 1);
    EXPECT_EQ(std::ranges::count(filling.tangled, 3), 0);
  }
}

TEST(Polygon, NoEdgeInsideHasANodeInItsCircumcircle) {
  std::mt19937 random(1);
  Polygon star;
  for (int i = 0; i < 200; ++i) {
    const double radius = 2000.0 + random() % 2000, angle = kTurn * i / 200;
    star.push_back(GridPoint::near({5000 + radius * std::cos(angle), 5000 + radius * std::sin(angle)}));
  }
  Triangulation mesh = fill_polygons(corners_of({star}), {}).triangulation;
  mesh.make_delaunay();
  const auto apex_angle = [&](int side) {
    const Uv apex = mesh.at(mesh.apex(side)).real();
    const Uv a = mesh.at(mesh.from(side)).real() - apex, b = mesh.at(mesh.to(side)).real() - apex;
    return std::atan2(cross(a, b), dot(a, b));
  };
  int inner_sides = 0;
  for (int side = 0; side < mesh.side_count(); ++side) {
    if (mesh.winding(side / 3) == 0 || mesh.is_boundary(side)) continue;
    EXPECT_LE(apex_angle(side) + apex_angle(mesh.twin(side)), kPi + 1e-9);
    ++inner_sides;
  }
  EXPECT_EQ(inner_sides, 2 * (200 - 3));
}

// On a small lattice nearly everything is degenerate: corners repeat, and segments overlap, touch and cross.
TEST(Polygon, AnyScribbleIsFilledWithoutACrack) {
  std::mt19937 random(2);
  for (int round = 0; round < 600; ++round) {
    const unsigned lattice = std::array{2U, 4U, 9U, 1000U}[round % 4];
    const unsigned spacing = round % 3 == 0 ? 1 : kGridSize / (lattice - 1);
    const auto coordinate = [&] { return static_cast<std::int32_t>(random() % lattice * spacing); };
    std::vector<Polygon> polygons(1 + random() % 3);
    for (Polygon& polygon : polygons) {
      polygon.resize(2 + random() % 20);
      for (GridPoint& at : polygon) at = {coordinate(), coordinate()};
    }
    const std::vector<Corner> corners = corners_of(polygons);
    SCOPED_TRACE(round);
    expect_bounded_by(fill_polygons(corners, {1, 0, round % 5 == 0 ? 1e-12 : 1}), corners);
  }
}

}  // namespace
}  // namespace tenon::mesh
