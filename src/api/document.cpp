#include "tenon/document.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "api/access.hpp"

namespace tenon {
namespace {

Identity identity_of(const Attributes& attributes) {
  return {attributes.name, attributes.source.label(), attributes.color, attributes.layers};
}

template <class T>
void add_once(std::vector<T>& values, const T& value) {
  if (std::ranges::find(values, value) == values.end()) values.push_back(value);
}

BodyInfo describe(const Brep& brep, const Body& body) {
  BodyInfo info{identity_of(body.attributes)};
  info.solid = body.solid;
  info.voids = body.solid ? body.shells.size() - 1 : 0;
  for (const Shell& shell : body.shells) {
    info.faces += shell.faces.size();
    for (const Id<Face> face : shell.faces) {
      const Attributes& own = brep.faces[face].attributes;
      if (own.color) add_once(info.face_colors, *own.color);
      for (const int layer : own.layers) add_once(info.face_layers, layer);
    }
  }
  return info;
}

}  // namespace

struct Document::Content {
  Model model;
  std::string file_name;
};

Document DocumentAccess::make(Model model, std::string file_name) {
  return Document(std::make_shared<Document::Content>(Document::Content{std::move(model), std::move(file_name)}));
}

const Model& DocumentAccess::model(const Document& document) { return document.content_->model; }

Document::Document(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

const std::string& Document::file_name() const { return content_->file_name; }
const Provenance& Document::provenance() const { return content_->model.provenance; }
const std::map<int, std::string>& Document::layer_names() const { return content_->model.layer_names; }
std::size_t Document::part_count() const { return content_->model.parts.size(); }

PartInfo Document::part(std::size_t index) const {
  if (index >= part_count()) throw std::out_of_range(file_name() + " has no part " + std::to_string(index));
  const Part& part = content_->model.parts[Id<Part>(index)];
  PartInfo info{identity_of(part.attributes)};
  if (const Brep* brep = part.brep()) {
    for (const Body& body : brep->bodies) info.bodies.push_back(describe(*brep, body));
    info.wires = brep->wires.size();
    info.points = brep->points.size();
  }
  info.instances.reserve(part.instances.size());
  for (const Instance& instance : part.instances) {
    info.instances.push_back({identity_of(instance.attributes), instance.part.index, instance.placement});
  }
  return info;
}

}  // namespace tenon
