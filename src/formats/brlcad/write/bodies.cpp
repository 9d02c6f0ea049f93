#include "brlcad/write/bodies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "model/mesh_output.hpp"

namespace tenon::brlcad {
namespace {

/// The attributes of a body, and those of each of its faces, patches or operands.
struct Looks {
  Attributes body;
  std::vector<const Attributes*> faces;
};

Looks looks_of(const Model& model, const Part& part, std::size_t index) {
  Looks looks;
  if (const Brep* brep = part.brep()) {
    const Body& body = brep->bodies[Id<Body>(index)];
    looks.body = body.attributes;
    for (const Id<Face> face : faces_of(body)) looks.faces.push_back(&brep->faces[face].attributes);
  } else if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) {
    looks.body = mesh->bodies[index].attributes;
    for (const TriangleMesh::Patch& patch : patches_of(*mesh, mesh->bodies[index]))
      looks.faces.push_back(&patch.attributes);
  } else {
    const std::vector<CsgNode>& nodes = std::get<CsgTree>(part.shape).nodes;
    looks.body = {.color = nodes.back().attributes.color, .source = nodes.back().attributes.source};
    for (const CsgNode& node : nodes) {
      const auto* operand = std::get_if<Id<Part>>(&node.solid);
      if (operand != nullptr && model.parts[*operand].attributes.color) {
        looks.faces.push_back(&model.parts[*operand].attributes);
      } else if (node.attributes.color || !std::holds_alternative<csg::Boolean>(node.solid)) {
        looks.faces.push_back(&node.attributes);
      }
    }
  }
  return looks;
}

}  // namespace

std::size_t body_count(const Part& part) {
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) return mesh->bodies.size();
  if (const Brep* brep = part.brep()) return brep->bodies.size();
  return std::holds_alternative<CsgTree>(part.shape) ? 1 : 0;
}

Attributes body_attributes(const Model& model, const Part& part, std::size_t body,
                           const std::optional<Color>& inherited, Report& report) {
  auto [attributes, faces] = looks_of(model, part, body);
  if (!attributes.color) attributes.color = inherited;
  std::vector<std::pair<std::optional<Color>, int>> tally;
  std::map<std::optional<std::size_t>, std::size_t> rows;  // in the tally, by place in the palette
  Palette palette;
  for (const Attributes* face : faces) {
    attributes.layers.insert(attributes.layers.end(), face->layers.begin(), face->layers.end());
    const std::optional<Color> color = face->color ? face->color : attributes.color;
    const auto [row, is_new] =
        rows.try_emplace(color ? std::optional(palette.index_of(*color)) : std::nullopt, tally.size());
    if (is_new) tally.emplace_back(color, 0);
    ++tally[row->second].second;
  }
  std::ranges::sort(attributes.layers);
  attributes.layers.erase(std::ranges::unique(attributes.layers).begin(), attributes.layers.end());
  if (!tally.empty()) attributes.color = std::ranges::max(tally, {}, [](const auto& row) { return row.second; }).first;
  if (const auto named = std::ranges::count_if(faces, [](const Attributes* face) { return !face->name.empty(); })) {
    inform(report, "g-face-names-dropped", attributes.source,
           fmt::format("a face has no name in a database; left out {}", named));
  }
  if (tally.size() > 1) {
    warn(report, "g-colors-merged", attributes.source,
         fmt::format("a region has one colour, so a body whose faces have {} got the commonest", tally.size()));
  }
  return attributes;
}

void report_curves(const Part& part, Report& report) {
  std::size_t count = 0;
  if (const Brep* brep = part.brep()) count = brep->wires.size() + brep->points.size();
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) count = mesh->polylines.size();
  if (count == 0) return;
  warn(report, "g-wires-dropped", part.attributes.source,
       fmt::format("wires and points have no place in a region; left out {}", count));
}

}  // namespace tenon::brlcad
