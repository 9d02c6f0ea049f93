#include "samples.hpp"

#include <array>
#include <random>
#include <utility>

#include "3dm/read.hpp"
#include "3dm/write.hpp"
#include "geom/transform.hpp"
#include "heal/heal.hpp"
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
    : path(std::filesystem::temp_directory_path() / ("tenon-3dm-" + std::to_string(std::random_device{}()))) {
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

Brep awkward_sheet() {
  NurbsSurface flat{Knots::bezier(1, {0, 10}), {1, {0, 0, 0.01, 10, 10}}, {}};
  for (const double y : {0.0, 0.01, 10.0}) {
    for (const double x : {0.0, 10.0}) flat.points.push_back(weighted({x, y, 0}));
  }
  Brep brep;
  const auto coedge = [&](const Arc& arc, const Curve& pcurve, Id<Vertex> from, Id<Vertex> to, bool reversed = false) {
    return Coedge{brep.edges.add({brep.curves.add(arc.curve), arc.range, from, to, 1e-3}), reversed,
                  brep.curves.add(pcurve)};
  };
  const auto side = [&](int from, int to) {
    const Arc line = segment(brep.vertices[Id<Vertex>(from)].point, brep.vertices[Id<Vertex>(to)].point);
    return coedge(line, line.curve, Id<Vertex>(from), Id<Vertex>(to));
  };
  for (const Vec3& corner : {Vec3{}, Vec3{10, 5e-7, 0}, Vec3{5, 10, 0}, Vec3{5, 8, 0}, Vec3{6, 4, 0}}) {
    brep.vertices.add({corner});
  }
  Loop outer{side(0, 1), side(1, 2), side(2, 3)};
  outer.push_back({outer.back().edge, true, outer.back().pcurve});
  outer.push_back(side(2, 0));
  const Arc rim = whole(to_nurbs(circular_arc({.origin = {5, 4, 0}}, 1).curve, {0, kTurn}));
  NurbsCurve hooked = bezier_form(std::get<NurbsCurve>(rim.curve), std::array{1e-4});
  hooked.points[1] = weighted({6, 4 - 1e-5, 0}, hooked.points[1].w);
  const Loop hole{coedge(rim, hooked, Id<Vertex>(4), Id<Vertex>(4), true)};
  const Id<Face> face = brep.faces.add({std::move(flat), {outer, hole}});
  brep.bodies.add({false, {{{face}}}, {"awkward"}});
  return brep;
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

Report save(const Model& model, const std::filesystem::path& path) {
  Report report;
  OutputFile file(path);
  rhino::write(model, file, report);
  file.commit();
  return report;
}

Model load(std::string_view content, Report& report) {
  Model model = rhino::read(content, "test.3dm", {}, report);
  heal::heal(model, {}, report);
  return model;
}

}  // namespace tenon::test
