#include "iges/write/solids.hpp"

#include <fmt/core.h>

#include "iges/write/bodies.hpp"
#include "iges/write/curves.hpp"
#include "iges/write/primitives.hpp"
#include "model/inheritance.hpp"
#include "model/primitive.hpp"

namespace tenon::iges::out {
namespace {

constexpr int kTree = 180, kBrep = 186;

bool names_agree(const Attributes& a, const Attributes& b) {
  return a.name.empty() || b.name.empty() || a.name == b.name;
}

/// `own`, with whatever it lacks from `whole`.
Attributes merged(const Attributes& own, const Attributes& whole) {
  Attributes both = inheriting(own, whole);
  if (both.name.empty()) both.name = whole.name;
  if (both.line == LineStyle{}) both.line = whole.line;
  return both;
}

}  // namespace

Entity solid_instance_entity(Entities& entities, const Solid& solid, const Transform& placement) {
  return {{.type = 430,
           .form = solid.type == kBrep ? 1 : 0,
           .hierarchy = Hierarchy::own,
           .transform = add_matrix_unless_identity(entities, placement)},
          Parameters(solid.pointer)};
}

bool is_single_solid(const Part& part) {
  if (!part.instances.empty()) return false;
  if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
    return names_agree(tree->nodes.back().attributes, part.attributes);
  }
  const Brep* brep = part.brep();
  if (brep == nullptr || brep->bodies.size() != 1 || !brep->wires.empty() || !brep->points.empty()) return false;
  // On a body, the part's colour would hide those of its instances.
  const Body& body = *brep->bodies.begin();
  return body.solid && names_agree(body.attributes, part.attributes) &&
         (body.attributes.color || !part.attributes.color);
}

SolidWriter::Formula::Formula(const Solid& operand) : has_brep(operand.type == kBrep), only(operand) {
  if (operand) terms.push_back(-operand.pointer.card);
}

void SolidWriter::Formula::apply(csg::Operation operation, Formula right) {
  using enum csg::Operation;
  if (terms.empty() || right.terms.empty()) {
    if (operation == intersect) *this = {};
    if (operation == unite && terms.empty()) *this = std::move(right);
    return;
  }
  terms.splice(terms.end(), right.terms);
  terms.push_back(operation == unite ? 1 : operation == intersect ? 2 : 3);
  has_brep |= right.has_brep;
  only = {};
}

Solid SolidWriter::add(Entity entity, const Attributes& attributes, Dependence dependence) {
  const int type = entity.entry.type;
  return {styles_.add(std::move(entity), attributes, dependence), type};
}

Solid SolidWriter::add_formula(const Formula& formula, const Transform& placement, const Attributes& attributes,
                               Dependence dependence) {
  if (formula.terms.empty()) return {};
  if (formula.only) {
    if (placement == Transform{} && is_blank(attributes) && dependence == Dependence::physical) return formula.only;
    return add(solid_instance_entity(entities_, formula.only, placement), attributes, dependence);
  }
  const Entry entry{.type = kTree,
                    .form = formula.has_brep ? 1 : 0,
                    .hierarchy = Hierarchy::own,
                    .transform = add_matrix_unless_identity(entities_, placement)};
  const std::vector<int> terms(formula.terms.begin(), formula.terms.end());
  return add({entry, Parameters(terms.size(), terms)}, attributes, dependence);
}

SolidWriter::Formula SolidWriter::add_bodies(const Brep& brep) {
  Formula all;
  for (const Body& body : brep.bodies) {
    if (!body.solid) continue;
    Entity entity = brep_entity(entities_, styles_, brep, body, body.attributes, options_.analytic_surfaces);
    all.apply(csg::Operation::unite, Formula(add(std::move(entity), body.attributes, Dependence::physical)));
  }
  return all;
}

/// The B-rep has one body, which is a solid.
Solid SolidWriter::add_brep(const Brep& brep, const Attributes& whole, Dependence dependence) {
  const Body& body = *brep.bodies.begin();
  return add(brep_entity(entities_, styles_, brep, body, body.attributes, options_.analytic_surfaces),
             merged(body.attributes, whole), dependence);
}

Solid SolidWriter::add_primitive(const CsgNode& node, const Attributes& attributes, Dependence dependence) {
  const auto& primitive = std::get<csg::Primitive>(node.solid);
  if (fault_of(primitive)) return {};
  if (std::optional<Entity> entity = primitive_entity(entities_, primitive, node.placement)) {
    return add(std::move(*entity), attributes, dependence);
  }
  const Brep brep = options_.heal.primitive ? options_.heal.primitive(primitive, node.placement) : Brep{};
  if (brep.bodies.empty()) {
    fail(report_, "iges-shape-dropped", node.attributes.source,
         fmt::format("IGES has no entity for this {}, and its faces gave no solid, so it was left out",
                     kind_of(primitive)));
    return {};
  }
  inform(report_, "iges-primitive-as-brep", node.attributes.source,
         fmt::format("IGES has no entity for this {}, so its exact faces were written", kind_of(primitive)));
  if (brep.bodies.size() == 1) return add_brep(brep, attributes, dependence);
  return add_formula(add_bodies(brep), {}, attributes, dependence);
}

/// 182, which can select only from a tree: any other solid is united with itself.
Solid SolidWriter::add_component(Formula whole, const CsgNode& node, const Attributes& attributes,
                                 Dependence dependence) {
  if (whole.only && whole.only.type != kTree) whole.apply(csg::Operation::unite, whole);
  const Solid tree = add_formula(whole, {}, {}, Dependence::physical);
  if (!tree) return {};
  return add({{.type = 182, .use = Use::other, .transform = add_matrix_unless_identity(entities_, node.placement)},
              Parameters(tree.pointer, std::get<csg::Component>(node.solid).point)},
             attributes, dependence);
}

Solid SolidWriter::add_tree(const CsgTree& tree, const Attributes& whole, Dependence dependence) {
  const std::vector<int> uses = use_counts(tree);
  std::vector<Formula> formulas(uses.size());
  const auto take = [&](int i) { return uses[i] == 1 ? std::move(formulas[i]) : formulas[i]; };
  for (std::size_t i = 0; i < uses.size(); ++i) {
    const CsgNode& node = tree.nodes[i];
    const bool is_last = i + 1 == uses.size();
    if (uses[i] == 0 && !is_last) continue;
    const Attributes attributes = is_last ? merged(node.attributes, whole) : node.attributes;
    const Dependence own = is_last ? dependence : Dependence::physical;
    if (const auto* boolean = std::get_if<csg::Boolean>(&node.solid)) {
      formulas[i] = take(boolean->left);
      formulas[i].apply(boolean->operation, take(boolean->right));
      const bool joins_its_user = !is_last && uses[i] == 1 && node.placement == Transform{} && is_blank(attributes);
      if (!joins_its_user) formulas[i] = Formula(add_formula(formulas[i], node.placement, attributes, own));
    } else if (const auto* component = std::get_if<csg::Component>(&node.solid)) {
      formulas[i] = Formula(add_component(take(component->operand), node, attributes, own));
    } else if (const auto* part = std::get_if<Id<Part>>(&node.solid)) {
      formulas[i] = Formula(add_formula(Formula(parts_.at(*part)), node.placement, attributes, own));
    } else {
      formulas[i] = Formula(add_primitive(node, attributes, own));
    }
  }
  return formulas.back().only;
}

Solid SolidWriter::add_part(const Model& model, Id<Part> id, Dependence dependence) {
  if (const auto known = parts_.find(id); known != parts_.end()) return known->second;
  const Part& part = model.parts[id];
  const auto* tree = std::get_if<CsgTree>(&part.shape);
  if (is_single_solid(part)) {
    return parts_[id] = tree != nullptr ? add_tree(*tree, part.attributes, dependence)
                                        : add_brep(*part.brep(), part.attributes, dependence);
  }
  Formula all = tree != nullptr          ? Formula(add_tree(*tree, {}, Dependence::physical))
                : part.brep() != nullptr ? add_bodies(*part.brep())
                                         : Formula();
  for (const Instance& instance : part.instances) {
    const Formula placed(parts_.at(instance.part));
    all.apply(csg::Operation::unite,
              Formula(add_formula(placed, instance.placement, instance.attributes, Dependence::physical)));
  }
  return parts_[id] = add_formula(all, {}, part.attributes, dependence);
}

}  // namespace tenon::iges::out
