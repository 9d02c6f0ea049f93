#include "trace/csg_stock.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "model/primitive.hpp"
#include "trace/brep_tracer.hpp"
#include "trace/mesh_tracer.hpp"

namespace tenon::trace {
namespace {

/// Gives the crossings of the union of a shape's solids. is_solid(hit) tells them from its sheets.
template <class Tracer, class IsSolid>
void cross_solids(const Tracer& tracer, const FormLine& line, const IsSolid& is_solid,
                  std::vector<Crossing>& crossings) {
  thread_local Shot shot;
  shot.hits.clear();
  shot.segments.clear();
  const double per_length = 1 / length(line.direction);
  tracer.add_to(shot, {line.origin, line.direction * per_length, -kInfinity, kInfinity});
  int depth = 0;
  for (const Hit& hit : shot.hits) {
    if (!is_solid(hit)) continue;
    const bool was_inside = depth != 0;
    depth += hit.entering ? 1 : -1;
    if (was_inside == (depth != 0)) continue;
    crossings.push_back({hit.t * per_length, hit.entering == was_inside ? -hit.normal : hit.normal, hit.face.index});
  }
  if (depth != 0) crossings.pop_back();
}

class BrepForm final : public Form {
 public:
  BrepForm(const Brep& brep, const Kernels& kernels)
      : brep_(brep), tracer_(brep, kernels), bodies_(body_of_faces(brep)), tolerance_(max_tolerance(brep)) {}

  const Box& box() const { return tracer_.box(); }
  std::uint32_t face_count() const override { return brep_.faces.size(); }
  double tolerance() const override { return tolerance_; }

  void cross(const FormLine& line, std::vector<Crossing>& crossings) const override {
    cross_solids(
        tracer_, line, [&](const Hit& hit) { return brep_.bodies[hit.site.body].solid; }, crossings);
  }

  std::optional<Color> color_of(std::uint32_t face) const override {
    const std::optional<Color>& own = brep_.faces[Id<Face>(face)].attributes.color;
    return own ? own : brep_.bodies[bodies_[Id<Face>(face)]].attributes.color;
  }

 private:
  const Brep& brep_;
  BrepTracer tracer_;
  Table<Face, Id<Body>> bodies_;
  double tolerance_;
};

class MeshForm final : public Form {
 public:
  MeshForm(const TriangleMesh& mesh, const Kernels& kernels) : mesh_(mesh), tracer_(mesh, kernels) {}

  const Box& box() const { return tracer_.box(); }
  std::uint32_t face_count() const override { return mesh_.patches.size(); }

  void cross(const FormLine& line, std::vector<Crossing>& crossings) const override {
    cross_solids(
        tracer_, line, [&](const Hit& hit) { return mesh_.bodies[hit.site.body.index].solid; }, crossings);
  }

  std::optional<Color> color_of(std::uint32_t face) const override {
    if (mesh_.patches[face].attributes.color) return mesh_.patches[face].attributes.color;
    const auto holds = [&](const TriangleMesh::Body& body) { return face - body.first < body.count; };
    return std::ranges::find_if(mesh_.bodies, holds)->attributes.color;
  }

 private:
  const TriangleMesh& mesh_;
  MeshTracer tracer_;
};

std::unique_ptr<const Form> form_of(const CsgTree& tree, int node, const Kernels& kernels) {
  const auto* primitive = std::get_if<csg::Primitive>(&tree.nodes[node].solid);
  if (primitive == nullptr || fault_of(*primitive)) return nullptr;
  if (std::unique_ptr<const Form> form = closed_form(*primitive)) return form;
  const auto sweep = tree.sweeps.find(node);
  if (sweep == tree.sweeps.end()) throw Error("cannot trace a swept solid before it is healed");
  return sweep->second.faces.empty() ? nullptr : std::make_unique<BrepForm>(sweep->second, kernels);
}

}  // namespace

CsgStock::CsgStock(const Model& model, const Kernels& kernels)
    : model_(model), kernels_(kernels), shelves_(model.parts.size()) {
  const Table<Part, bool> is_operand = used_as_operands(model);
  parallel_for(shelves_.size(), [&](std::size_t i) {
    const Part& part = model.parts[Id<Part>(i)];
    if (is_operand[Id<Part>(i)] || std::holds_alternative<CsgTree>(part.shape)) fill(part, shelves_[i]);
  });
}

void CsgStock::fill(const Part& part, Shelf& shelf) const {
  const auto keep = [&](auto form) {
    shelf.own_box = form->box();
    shelf.forms.push_back(std::move(form));
  };
  if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
    shelf.forms.resize(tree->nodes.size());
    parallel_for(shelf.forms.size(),
                 [&](std::size_t i) { shelf.forms[i] = form_of(*tree, static_cast<int>(i), kernels_); });
  } else if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) {
    keep(std::make_unique<MeshForm>(*mesh, kernels_));
  } else if (const Brep* brep = part.brep(); brep != nullptr && !brep->faces.empty()) {
    keep(std::make_unique<BrepForm>(*brep, kernels_));
  }
}

const Form* CsgStock::form(Id<Part> part, int node) const {
  const Shelf& shelf = shelves_[part.index];
  return shelf.forms.empty() ? nullptr : shelf.forms[std::max(node, 0)].get();
}

Box CsgStock::box(Id<Part> part, int node, const Transform& placement) const {
  if (node == kOwnShape) return transformed(shelves_[part.index].own_box, placement);
  return hull_box(std::get<csg::Primitive>(std::get<CsgTree>(model_.parts[part].shape).nodes[node].solid), placement);
}

}  // namespace tenon::trace
