#include <algorithm>
#include <map>
#include <stdexcept>

#include "api/access.hpp"
#include "base/disjoint_sets.hpp"
#include "base/ledger.hpp"
#include "tenon/topology.hpp"

namespace tenon {
namespace {

/// Copies items of a table as they are first asked for.
template <class T>
class Copier {
 public:
  Copier(const Table<T>& from, Table<T>& to) : from_(from), to_(to), copies_(from.size()) {}

  Id<T> operator()(Id<T> id) {
    if (id && !copies_[id]) copies_[id] = to_.add(from_[id]);
    return id ? copies_[id] : id;
  }

 private:
  const Table<T>& from_;
  Table<T>& to_;
  Table<T, Id<T>> copies_;
};

/// The chosen faces, with their edges and vertices and no bodies yet. `copies` says what each face became.
Brep copy_faces(const Brep& whole, const Table<Face, bool>& chosen, Table<Face, Id<Face>>& copies) {
  Brep brep;
  Copier curve(whole.curves, brep.curves);
  Copier edge(whole.edges, brep.edges);
  Copier vertex(whole.vertices, brep.vertices);
  for (const Id<Face> id : whole.faces.ids()) {
    if (!chosen[id]) continue;
    copies[id] = brep.faces.add(whole.faces[id]);
    for (Loop& loop : brep.faces[copies[id]].loops) {
      for (Coedge& use : loop) use = {edge(use.edge), use.reversed, curve(use.pcurve)};
    }
  }
  for (Edge& copy : brep.edges) {
    copy.curve = curve(copy.curve);
    copy.start = vertex(copy.start);
    copy.end = vertex(copy.end);
  }
  return brep;
}

void add_bodies(const Brep& whole, const Table<Face, Id<Face>>& copies, Brep& brep) {
  DisjointSets<Face> joined(brep.faces.size());
  const EdgeUses uses(brep);
  for (const Id<Edge> edge : brep.edges.ids()) {
    for (const EdgeUse& use : uses[edge]) joined.join(uses[edge].front().face, use.face);
  }
  for (Body body : whole.bodies) {
    const std::vector<Id<Face>> faces = faces_of(body);
    if (std::ranges::all_of(faces, [&](Id<Face> face) { return static_cast<bool>(copies[face]); })) {
      for (Shell& shell : body.shells) {
        for (Id<Face>& face : shell.faces) face = copies[face];
      }
      brep.bodies.add(std::move(body));
      continue;
    }
    std::map<Id<Face>, Shell> sheets;
    for (const Id<Face> face : faces) {
      if (copies[face]) sheets[joined.root(copies[face])].faces.push_back(copies[face]);
    }
    for (auto& [root, sheet] : sheets) brep.bodies.add({false, {std::move(sheet)}, body.attributes});
  }
}

template <class T>
Id<T> id_in(const Table<T>& table, const Element& element) {
  if (element.index < table.size()) return Id<T>(element.index);
  throw std::out_of_range("there is no " + std::string(to_string(element.kind)) + " " + std::to_string(element.index));
}

Brep pieces_of(const Brep& whole, const std::vector<const Element*>& elements) {
  Table<Face, bool> chosen(whole.faces.size(), false);
  for (const Element* element : elements) {
    if (element->kind == Element::Kind::face) chosen[id_in(whole.faces, *element)] = true;
  }
  Table<Face, Id<Face>> copies(whole.faces.size());
  Brep brep = copy_faces(whole, chosen, copies);
  add_bodies(whole, copies, brep);
  for (const Element* element : elements) {
    if (element->kind == Element::Kind::vertex)
      brep.points.push_back({whole.vertices[id_in(whole.vertices, *element)].point});
    if (element->kind != Element::Kind::edge) continue;
    const Edge& edge = whole.edges[id_in(whole.edges, *element)];
    if (edge.is_pole()) {
      brep.points.push_back({whole.vertices[edge.start].point, {.source = edge.source}});
    } else {
      brep.wires.push_back({{{whole.curves[edge.curve], edge.range}}, {.source = edge.source}});
    }
  }
  return brep;
}

}  // namespace

Document extract(const Document& document, std::span<const Element> elements) {
  const Model& whole = DocumentAccess::millimetre_model(document);
  Table<Part, std::vector<const Element*>> wanted(whole.parts.size());
  for (const Element& element : elements) {
    if (element.part >= whole.parts.size() || whole.parts[Id<Part>(element.part)].boundary() == nullptr) {
      throw std::out_of_range("part " + std::to_string(element.part) + " has no faces, edges or vertices");
    }
    wanted[Id<Part>(element.part)].push_back(&element);
  }

  Model model{{}, whole.layer_names, whole.provenance};
  const auto placements = placement_counts(whole);
  Table<Part, Id<Part>> copies(whole.parts.size());
  for (const Id<Part> id : whole.parts.ids()) {
    if (placements[id] == 0) continue;
    const Part& original = whole.parts[id];
    Part part{.attributes = original.attributes};
    if (!wanted[id].empty()) part.shape = pieces_of(*original.boundary(), wanted[id]);
    for (const Instance& instance : original.instances) {
      if (copies[instance.part])
        part.instances.push_back({copies[instance.part], instance.placement, instance.attributes});
    }
    if (!wanted[id].empty() || !part.instances.empty() || id == whole.root())
      copies[id] = model.parts.add(std::move(part));
  }
  Ledger same_sources(document.source_files());
  return DocumentAccess::make(std::move(model), document.file_name()).in_unit(document.unit());
}

}  // namespace tenon
