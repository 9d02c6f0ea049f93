#include "support/specimens.hpp"

#include <random>
#include <utility>

#include "geom/transform.hpp"
#include "support/shapes.hpp"

namespace tenon::test {
namespace {

Draft sheet(DraftFace face) { return {.faces = {std::move(face)}}; }

/// A rod that is cut by a slanting plane, so that a trim crosses every span of the angle.
Draft slanted_rod() {
  const Arc base = circular_arc({}, 2), top{Ellipse{{0, 0, 5}, {2, 0, 1}, {0, 2, 0.5}}, {0, kTurn}};
  return {.faces = {{Cylinder{{}, 2}, {loop_of({base}), loop_of({top})}},
                    {Plane{}, {loop_of({base})}},
                    {Plane{Frame::along({0, 0, 5}, cross(Vec3{2, 0, 1}, Vec3{0, 2, 0.5}))}, {loop_of({top})}}}};
}

Draft gapped_block() {
  Draft draft = block({10, 20, 30});
  draft.faces[0] = moved(sheet(draft.faces[0]), translation({1e-3, 2e-3, 1e-3})).faces[0];
  return draft;
}

}  // namespace

Folder::Folder()
    : path(std::filesystem::temp_directory_path() / ("tenon-test-" + std::to_string(std::random_device{}()))) {
  std::filesystem::create_directory(path);
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
}

std::vector<Sample> samples() {
  const Transform far = translation({1e6, -2e5, 3e5}) * rotation({}, {1, 2, 3}, 0.7);
  const std::vector<std::pair<std::string, Draft>> drafts = {
      {"block", block({1, 2, 3})},
      {"cylinder", cylinder(2, 5)},
      {"cone", cone(3, 0, 4)},
      {"frustum", cone(3, 1, 4)},
      {"sphere", sphere(2)},
      {"torus", torus(5, 1)},
      {"drilled", drilled_block({6, 5, 4}, 1)},
      {"pillow", pillow({4, 3, 1}, 0.5)},
      {"ellipsoid", ellipsoid({3, 2, 1})},
      {"slanted", slanted_rod()},
      {"gapped", gapped_block()},
      {"hollow", together(sphere(5), torus(2, 0.5))},
      {"tiny", moved(slanted_rod(), scaling(1e-3))},
      {"huge", moved(torus(5, 1), scaling(1e5))},
      {"far", moved(slanted_rod(), far)},
      {"gore", sheet(box_face(Sphere{{}, 2}, {{5, 7}, {-0.3, kPi / 2}}))},
      {"tube", sheet(box_face(Cylinder{{}, 2}, {{1, 1 + kTurn}, {0, 3}}))},
      {"elbow", sheet(box_face(Torus{{}, 4, 1}, {{-1, 1}, {2, 2 + kTurn}}))},
  };
  std::vector<Sample> all;
  for (const auto& [name, draft] : drafts) {
    all.push_back({name, healed(draft)});
    all.back().brep.bodies.begin()->attributes.name = name;
  }
  return all;
}

Model assembly() {
  Brep brick = healed(block({1, 2, 3}));
  brick.bodies.begin()->attributes = {"Körper \U0001f529", Color{1, 0, 0}, {7}};
  brick.faces.begin()->attributes.color = Color{0, 0, 1, 0.2};
  Brep marks;
  marks.wires.push_back({{segment({-1, 0, 0}, {1, 0, 0}), circular_arc({}, 1, {0, kPi})}, {"outline", {}, {12}}});
  marks.points.push_back({{1, 2, 3}, {"datum"}});

  Model model;
  model.layer_names = {{7, "Steel"}};
  const Id<Part> inner = model.parts.add({std::move(brick), {}, {"brick"}});
  const Id<Part> outer = model.parts.add({{}, {{inner, translation({0, 5, 0}), {}}}, {"BRICK"}});
  const Transform mirror{.x = {-2, 0, 0}, .origin = {-10, 0, 0}};
  model.parts.add(
      {std::move(marks), {{outer, translation({10, 0, 0}), {"right", Color{0, 1, 0}}}, {outer, mirror, {"left"}}}, {}});
  return model;
}

TriangleMesh sample_mesh() {
  TriangleMesh mesh{
      .points = {{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {0, 0, 3}, {5, 0, 0}, {6, 0, 0}, {5, 1, 0}},
      .triangles = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}, {4, 5, 6}},
      .patches = {{0, 3}, {3, 1, {.color = Color{1, 0, 0}}}, {4, 1}},
      .bodies = {{0, 2, true, {"tip"}}, {2, 1, false, {"flag", Color{0, 1, 0}}}},
      .polylines = {{{{0, 0, 5}, {1, 0, 5}, {1, 1, 5}}, {"pole"}}, {{{7, 7, 7}}}},
  };
  for (Vec3& point : mesh.points) point += Vec3{1000.1, 2000.2, 0};
  return mesh;
}

}  // namespace tenon::test
