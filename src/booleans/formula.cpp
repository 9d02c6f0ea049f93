#include "booleans/formula.hpp"

#include "base/parallel.hpp"
#include "geom/transform.hpp"
#include "heal/heal.hpp"
#include "heal/primitives.hpp"
#include "model/inheritance.hpp"
#include "model/mesh_faces.hpp"
#include "model/stretch.hpp"

namespace tenon::booleans {
namespace {

/// By a power of two, and without a shift unless it is far off, so that round numbers come back as they were.
Transform normalizer(const Box& core) {
  const double scale = std::exp2(std::round(std::log2(kFormulaSize / core.diagonal())));
  return scaling(scale) * translation(length(core.center()) > 4 * core.diagonal() ? -core.center() : Vec3{});
}

Brep block(const Frame& frame, const Vec3& low, const Vec3& size) {
  return heal::solid_of(csg::Wedge{size, size.x}, placement(frame) * translation(low));
}

/// The part of a placed half space that is anywhere near the box.
Brep block_for(const Transform& half_space, const Box& box) {
  const Frame frame = Frame::along(half_space.origin, transformed_normal(half_space, {0, 0, 1}));
  const Vec3 center = frame.local_point(box.center());
  const double reach = box.diagonal(), top = std::min(0.0, center.z + reach), bottom = center.z - reach;
  if (top - bottom < reach / 4) return {};
  return block(frame, {center.x - reach, center.y - reach, bottom}, {2 * reach, 2 * reach, top - bottom});
}

Brep operand_of(const Model& model, const trace::PlacedForm& form, const Transform& into, const Box& core) {
  const Part& part = model.parts[form.part];
  const Transform map = into * form.placement;
  Attributes outer{.color = form.color, .source = part.attributes.source};
  Brep brep;
  if (form.node == trace::CsgStock::kOwnShape) {
    brep = part.brep() != nullptr ? *part.brep() : brep_of(std::get<TriangleMesh>(part.shape));
    stretch(brep, map);
  } else {
    const CsgNode& node = std::get<CsgTree>(part.shape).nodes[form.node];
    const auto& primitive = std::get<csg::Primitive>(node.solid);
    brep = std::holds_alternative<csg::HalfSpace>(primitive) ? block_for(map, core) : heal::solid_of(primitive, map);
    if (node.attributes.source.prefix != 0) outer.source = node.attributes.source;
  }
  for (Body& body : brep.bodies) {
    for (const Id<Face> face : faces_of(body)) {
      Attributes& own = brep.faces[face].attributes;
      own = inheriting(inheriting(own, body.attributes), outer);
      if (own.source.prefix == 0) own.source = outer.source;
    }
    body.attributes = {};
  }
  brep.wires.clear();
  brep.points.clear();
  return brep;
}

std::vector<bool> needed_terms(const trace::Terms& terms) {
  std::vector<bool> needed(terms.result + 1);
  needed.back() = true;
  for (int i = terms.result; i >= 0; --i) {
    if (!needed[i]) continue;
    if (const auto* boolean = std::get_if<csg::Boolean>(&terms.list[i].solid)) {
      needed[boolean->left] = needed[boolean->right] = true;
    } else if (const auto* component = std::get_if<csg::Component>(&terms.list[i].solid)) {
      needed[component->operand] = true;
    }
  }
  return needed;
}

}  // namespace

Formula formula_of(const trace::CsgStock& stock, const trace::Terms& terms, const Box& core) {
  const Transform into = normalizer(core);
  const Box box = transformed(core, into);
  const std::vector<bool> needed = needed_terms(terms);
  kernel::Formula steps;
  std::vector<int> places(needed.size());
  for (std::size_t i = 0; i < needed.size(); ++i) {
    if (!needed[i]) continue;
    places[i] = static_cast<int>(steps.size());
    auto& step = steps.emplace_back();
    if (const auto* boolean = std::get_if<csg::Boolean>(&terms.list[i].solid)) {
      step = csg::Boolean{boolean->operation, places[boolean->left], places[boolean->right]};
    } else if (const auto* component = std::get_if<csg::Component>(&terms.list[i].solid)) {
      step = csg::Component{places[component->operand], into.point(component->point)};
    }
  }
  parallel_for(needed.size(), [&](std::size_t i) {
    const auto* form = std::get_if<trace::PlacedForm>(&terms.list[i].solid);
    if (needed[i] && form != nullptr) steps[places[i]] = operand_of(stock.model(), *form, into, box);
  });
  if (!std::isfinite(terms.list[terms.result].box.diagonal())) {  // where the blocks end, they may leave remnants
    const int whole = places.back();
    steps.emplace_back(block({}, box.min, box.max - box.min));
    steps.emplace_back(csg::Boolean{csg::Operation::intersect, whole, whole + 1});
  }
  return {std::move(steps), inverse(into)};
}

Brep brep_of(const TriangleMesh& mesh) {
  Report notes;  // The faces are exact, and what matters of the outcome shows in the bodies.
  return heal::heal(draft_of(mesh), {.level = Healing::Level::safe}, notes);
}

}  // namespace tenon::booleans
