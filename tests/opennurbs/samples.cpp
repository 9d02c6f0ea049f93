#include "samples.hpp"

#include <array>
#include <utility>

#include "3dm/read.hpp"
#include "3dm/write.hpp"
#include "heal/heal.hpp"

namespace tenon::test {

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

Report save(const Model& model, const std::filesystem::path& path) {
  Report report;
  OutputFile file(path);
  rhino::write(model, file, report);
  file.commit();
  return report;
}

Model load(std::string_view content, Report& report) {
  Model model = rhino::read(content, "test.3dm", {}, {}, report);
  heal::heal(model, {}, report);
  return model;
}

}  // namespace tenon::test
