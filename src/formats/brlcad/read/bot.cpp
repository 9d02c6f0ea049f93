// A bag of triangles. Those of a solid may face any way, and need not share their corners.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/disjoint_sets.hpp"
#include "brlcad/read/primitives.hpp"
#include "geom/box_tree.hpp"
#include "geom/vec.hpp"

namespace tenon::brlcad {
namespace {

using Triangle = TriangleMesh::Triangle;

void turn_over(Triangle& triangle) { std::swap(triangle[1], triangle[2]); }

/// Equal points become one, and triangles that then have two equal corners are dropped.
TriangleMesh read_triangles(Decoder& in, std::size_t point_count, std::size_t triangle_count) {
  TriangleMesh mesh;
  std::map<std::array<double, 3>, std::uint32_t> known;
  std::vector<std::uint32_t> merged(point_count);
  for (std::uint32_t& index : merged) {
    const Vec3 point = in.vector();
    index = known.try_emplace({point.x, point.y, point.z}, mesh.points.size()).first->second;
    if (index == mesh.points.size()) mesh.points.push_back(point);
  }
  for (std::size_t i = 0; i < triangle_count; ++i) {
    Triangle triangle;
    for (std::uint32_t& corner : triangle) {
      const std::uint64_t index = in.integer();
      if (index >= point_count) throw Error("a triangle has a corner that is not there");
      corner = merged[index];
    }
    const auto [a, b, c] = triangle;
    if (a != b && b != c && c != a) mesh.triangles.push_back(triangle);
  }
  if (mesh.triangles.empty()) throw Error("it has no triangles");
  return mesh;
}

struct Sheet {
  std::vector<std::size_t> triangles;
  Box box;
};

/// Turns triangles to agree with their neighbours, and returns the sets that are joined.
std::vector<Sheet> make_consistent(TriangleMesh& mesh) {
  struct Side {
    std::pair<std::uint32_t, std::uint32_t> ends;
    std::size_t triangle;
    bool ascending;
  };
  std::vector<Side> sides;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    for (std::size_t k = 0; k < 3; ++k) {
      const std::uint32_t from = mesh.triangles[i][k], to = mesh.triangles[i][(k + 1) % 3];
      sides.push_back({std::minmax(from, to), i, from < to});
    }
  }
  std::ranges::sort(sides, {}, &Side::ends);
  // Element 2i is triangle i as it is given, and 2i + 1 the same turned over.
  DisjointSets<Triangle> alike(2 * mesh.triangles.size());
  const auto element = [](std::size_t triangle, std::size_t way) { return Id<Triangle>(2 * triangle + way); };
  for (std::size_t i = 0, end = 0; i < sides.size(); i = end) {
    while (end < sides.size() && sides[end].ends == sides[i].ends) ++end;
    if (end != i + 2) continue;
    const std::size_t turned = sides[i].ascending == sides[i + 1].ascending ? 1 : 0;
    for (const std::size_t way : {0, 1}) {
      alike.join(element(sides[i].triangle, way), element(sides[i + 1].triangle, way ^ turned));
    }
  }
  std::map<std::size_t, Sheet> by_set;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const std::size_t given = alike.root(element(i, 0)).index, turned = alike.root(element(i, 1)).index;
    if (turned < given) turn_over(mesh.triangles[i]);
    Sheet& sheet = by_set[std::min(given, turned)];
    sheet.triangles.push_back(i);
    for (const std::uint32_t corner : mesh.triangles[i]) sheet.box.add(mesh.points[corner]);
  }
  std::vector<Sheet> sheets;
  sheets.reserve(by_set.size());
  for (auto& [set, sheet] : by_set) sheets.push_back(std::move(sheet));
  return sheets;
}

std::array<Vec3, 3> corners_from(const Vec3& origin, const TriangleMesh& mesh, const Triangle& triangle) {
  return {mesh.points[triangle[0]] - origin, mesh.points[triangle[1]] - origin, mesh.points[triangle[2]] - origin};
}

/// By the solid angle of its triangles (Van Oosterom and Strackee 1983).
bool encloses(const TriangleMesh& mesh, const Sheet& sheet, const Vec3& point) {
  double half_angle = 0;
  for (const std::size_t i : sheet.triangles) {
    std::array<Vec3, 3> corners = corners_from(point, mesh, mesh.triangles[i]);
    for (Vec3& corner : corners) corner = normalized(corner);
    const auto& [a, b, c] = corners;
    half_angle += std::atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  }
  return std::abs(half_angle) > 1.5 * kPi;
}

/// A sheet within an odd number of others bounds a void.
void face_outward(TriangleMesh& mesh, ReadBudget& budget) {
  const std::vector<Sheet> sheets = make_consistent(mesh);
  std::vector<Box> boxes(sheets.size());
  std::ranges::transform(sheets, boxes.begin(), &Sheet::box);
  const BoxTree index(boxes);
  for (const Sheet& sheet : sheets) {
    const Vec3 point = mesh.points[mesh.triangles[sheet.triangles[0]][0]];
    int depth = 0;
    index.for_each_overlap({point, point}, [&](std::size_t i) {
      const Sheet& other = sheets[i];
      if (&other == &sheet) return;
      const bool may_hold = other.box.contains(sheet.box.min) && other.box.contains(sheet.box.max);
      budget.repeat(may_hold ? 1 + other.triangles.size() / 2 : 1);
      if (may_hold && encloses(mesh, other, point)) ++depth;
    });
    double volume = 0;
    for (const std::size_t i : sheet.triangles) {
      const auto [a, b, c] = corners_from(point, mesh, mesh.triangles[i]);
      volume += dot(a, cross(b, c));
    }
    if ((volume < 0) == (depth % 2 == 1)) continue;
    for (const std::size_t i : sheet.triangles) turn_over(mesh.triangles[i]);
  }
}

}  // namespace

TriangleMesh read_bot(const Object& object, ReadBudget& budget, Report& report) {
  Decoder in(object.body);
  const std::size_t point_count = in.count(sizeof(Vec3)), triangle_count = in.count(sizeof(Triangle));
  const auto orientation = static_cast<BotOrientation>(in.integer(1));
  const auto mode = static_cast<BotMode>(in.integer(1));
  if (mode < BotMode::surface || mode > BotMode::plate_along_ray) throw Error("its mode is unknown");
  in.take(1);  // Whether normals and texture coordinates follow the triangles.
  budget.add_entities(triangle_count);
  TriangleMesh mesh = read_triangles(in, point_count, triangle_count);
  if (orientation == BotOrientation::clockwise) {
    std::ranges::for_each(mesh.triangles, turn_over);
  } else if (orientation != BotOrientation::counter_clockwise && mode == BotMode::solid) {
    face_outward(mesh, budget);
  }
  if (mode >= BotMode::plate) {
    fail(report, "g-thickness-dropped", object.source,
         fmt::format("{} is read without its thickness", described(object)));
  }
  mesh.patches.push_back({0, static_cast<std::uint32_t>(mesh.triangles.size()), {.source = object.source}});
  mesh.bodies.push_back({0, 1, mode == BotMode::solid, {.source = object.source}});
  return mesh;
}

}  // namespace tenon::brlcad
