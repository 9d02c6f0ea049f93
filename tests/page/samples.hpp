// Findings to make pages of.
#pragma once

#include "../api/sample_files.hpp"

namespace tenon::test {

/// Each would end the element, attribute, comment or placeholder that it was pasted into.
inline const std::string kMarkup =
    "</script></title><!--<script>window.injected=1</script><img src=x onerror=\"window.injected=1\">&amp;{{script}}'";

inline Loaded loaded(Model model, const std::string& name = "sample.igs", Report report = {}) {
  return {DocumentAccess::make(std::move(model), name), std::move(report)};
}

/// Labels the faces of the first part D1, D2 and so on, and its edges E1, E2 and so on.
inline Model labelled(Model model) {
  Brep& brep = std::get<Brep>(model.parts[Id<Part>(0)].shape);
  for (const Id<Face> id : brep.faces.ids()) brep.faces[id].attributes.source = {'D', id.index + 1};
  for (const Id<Edge> id : brep.edges.ids()) brep.edges[id].source = {'E', id.index + 1};
  return model;
}

/// The cart, with markup wherever a file can put text.
inline Loaded cart_of_markup() {
  Model model = labelled(cart());
  for (Part& part : model.parts) {
    part.attributes.name = "part " + kMarkup;
    for (Instance& instance : part.instances) instance.attributes.name = "instance " + kMarkup;
  }
  model.provenance.system = "sender " + kMarkup;
  return loaded(model, "<b>\"&amp;{{script}}\xff.igs", {{Severity::warning, kMarkup, "D1", "message " + kMarkup}});
}

/// A comparison in which the point of the second document, on a face of its first part, is off the first.
inline Comparison deviating(const Vec3& point, const Vec3& nearest, std::uint32_t face) {
  const Deviation deviation{
      1, {point, 0, face, "D" + std::to_string(face + 1)}, Place{nearest}, distance(point, nearest)};
  Comparison comparison{Verdict::shapes_differ, 0.001};
  comparison.sides[1] = {.file_name = "other.igs", .largest = deviation};
  comparison.differences = {{Aspect::surface, "B is off A", point}};
  comparison.deviations = {deviation};
  comparison.deviation_count = 1;
  return comparison;
}

/// The face of the first part that is flat and faces up.
inline std::uint32_t top_face(const Model& model) {
  const Brep& brep = *model.parts[Id<Part>(0)].brep();
  for (const Id<Face> id : brep.faces.ids()) {
    const Face& face = brep.faces[id];
    if (normal_at(face.surface, {0, 0}).z * (face.reversed ? -1 : 1) > 0.99) return id.index;
  }
  throw Error("no face is on top");
}

}  // namespace tenon::test
