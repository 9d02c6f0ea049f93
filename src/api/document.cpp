#include "tenon/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "api/access.hpp"
#include "api/identity.hpp"
#include "base/ledger.hpp"
#include "model/primitive.hpp"
#include "model/scale.hpp"

namespace tenon {
namespace {

template <class T>
void add_once(std::vector<T>& values, const T& value) {
  if (std::ranges::find(values, value) == values.end()) values.push_back(value);
}

void add_line(const Attributes& attributes, std::vector<LineStyle>& lines) {
  if (attributes.line != LineStyle{}) add_once(lines, attributes.line);
}

void add_face(const Attributes& face, BodyInfo& body) {
  if (face.color) add_once(body.face_colors, *face.color);
  for (const int layer : face.layers) add_once(body.face_layers, layer);
  add_line(face, body.face_lines);
}

BodyInfo describe(const Brep& brep, const Body& body) {
  BodyInfo info{identity_of(body.attributes)};
  info.solid = body.solid;
  info.voids = body.solid ? body.shells.size() - 1 : 0;
  for (const Shell& shell : body.shells) {
    info.faces += shell.faces.size();
    for (const Id<Face> face : shell.faces) add_face(brep.faces[face].attributes, info);
  }
  return info;
}

BodyInfo describe(const TriangleMesh& mesh, const TriangleMesh::Body& body) {
  BodyInfo info{identity_of(body.attributes), body.solid, body.count};
  std::size_t triangles = 0;
  for (const TriangleMesh::Patch& patch : std::span(mesh.patches).subspan(body.first, body.count)) {
    triangles += patch.count;
    add_face(patch.attributes, info);
  }
  info.made_of = fmt::format("{} triangles", triangles);
  return info;
}

/// One solid, whose faces are not known until it is traced, unless it is a lone primitive.
BodyInfo describe(const CsgTree& tree) {
  BodyInfo info{identity_of(tree.nodes.back().attributes), true, tree.boundary ? tree.boundary->faces.size() : 0};
  std::map<std::string_view, std::size_t> kinds;
  for (const CsgNode& node : tree.nodes) {
    if (const auto* primitive = std::get_if<csg::Primitive>(&node.solid)) ++kinds[kind_of(*primitive)];
    if (std::holds_alternative<Id<Part>>(node.solid)) ++kinds["part"];
    if (node.attributes.color) add_once(info.face_colors, *node.attributes.color);
  }
  for (const auto& [kind, count] : kinds) {
    if (!info.made_of.empty()) info.made_of += ", ";
    info.made_of += count > 1 ? fmt::format("{} × {}", count, kind) : std::string(kind);
  }
  if (tree.nodes.size() > 1) {
    const bool selects = std::holds_alternative<csg::Component>(tree.nodes.back().solid);
    info.made_of = (selects ? "one lump of " : "Boolean of ") + info.made_of;
  }
  return info;
}

}  // namespace

/// The model as it was read is kept beside a scaled one, so that the working unit changes no digit of what is written.
struct Document::Content {
  std::shared_ptr<const Model> millimetre_model, model;
  LengthUnit unit;
  std::string file_name;
  std::vector<std::filesystem::path> source_files;
};

/// Its source files are those in the current Ledger.
Document DocumentAccess::make(Model model, std::string file_name) {
  std::vector<std::filesystem::path> sources;
  if (const Ledger* const ledger = Ledger::current()) sources = ledger->files();
  const auto shared = std::make_shared<const Model>(std::move(model));
  return Document(std::make_shared<Document::Content>(
      Document::Content{shared, shared, LengthUnit::millimetre, std::move(file_name), std::move(sources)}));
}

const Model& DocumentAccess::model(const Document& document) { return *document.content_->model; }
const Model& DocumentAccess::millimetre_model(const Document& document) { return *document.content_->millimetre_model; }

Document::Document(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

const std::string& Document::file_name() const { return content_->file_name; }
const std::vector<std::filesystem::path>& Document::source_files() const { return content_->source_files; }
const Provenance& Document::provenance() const { return content_->model->provenance; }
const std::map<int, std::string>& Document::layer_names() const { return content_->model->layer_names; }
std::size_t Document::part_count() const { return content_->model->parts.size(); }

LengthUnit Document::unit() const { return content_->unit; }

Document Document::in_unit(LengthUnit unit) const {
  if (unit == content_->unit) return *this;
  Content other{content_->millimetre_model, content_->millimetre_model, unit, content_->file_name,
                content_->source_files};
  if (unit != LengthUnit::millimetre) {
    other.model = std::make_shared<const Model>(scaled(*other.model, 1 / millimetres_in(unit)));
  }
  return Document(std::make_shared<Content>(std::move(other)));
}

PartInfo Document::part(std::size_t index) const {
  if (index >= part_count()) throw std::out_of_range(file_name() + " has no part " + std::to_string(index));
  const Part& part = content_->model->parts[Id<Part>(index)];
  PartInfo info{identity_of(part.attributes)};
  if (const Brep* brep = part.brep()) {
    for (const Body& body : brep->bodies) info.bodies.push_back(describe(*brep, body));
    info.wires = brep->wires.size();
    info.points = brep->points.size();
    for (const Wire& wire : brep->wires) add_line(wire.attributes, info.wire_lines);
    for (const Point& point : brep->points) add_line(point.attributes, info.wire_lines);
  } else if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) {
    for (const TriangleMesh::Body& body : mesh->bodies) info.bodies.push_back(describe(*mesh, body));
  } else if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
    info.bodies.push_back(describe(*tree));
  }
  info.instances.reserve(part.instances.size());
  for (const Instance& instance : part.instances) {
    info.instances.push_back({identity_of(instance.attributes), instance.part.index, instance.placement});
  }
  return info;
}

}  // namespace tenon
