#include <fmt/core.h>

#include <memory>

#include "brlcad/write/cones.hpp"
#include "brlcad/write/lump_cells.hpp"
#include "brlcad/write/primitives.hpp"
#include "brlcad/write/writer.hpp"
#include "geom/largest_stretch.hpp"
#include "geom/transform.hpp"
#include "heal/primitives.hpp"
#include "mesh/tessellate.hpp"
#include "model/primitive.hpp"
#include "opennurbs/brep_archive.hpp"

namespace tenon::brlcad {
namespace {

/// BRL-CAD refuses an expression in which more than 8000 operands wait at once.
constexpr std::size_t kMostWaiting = 1000;

Token token_of(csg::Operation operation) {
  return operation == csg::Operation::unite       ? Token::unite
         : operation == csg::Operation::intersect ? Token::intersect
                                                  : Token::subtract;
}

void make_empty(Record& record) { record.body = encode(Combination{}); }

/// `members` has one for each node that a factor names.
Combination combination_of(const csg::Sum& sum, const std::vector<Member>& members) {
  Combination combination;
  for (const csg::Term& term : sum.terms) {
    for (const csg::Factor& factor : term) {
      combination.members.push_back(members[factor.node]);
      combination.expression.push_back(Token::member);
      if (&factor != &term.front())
        combination.expression.push_back(factor.subtracted ? Token::subtract : Token::intersect);
    }
    if (&term != &sum.terms.front()) combination.expression.push_back(Token::unite);
  }
  return combination;
}

}  // namespace

int Writer::Expression::add(csg::Step step, Member member) {
  steps.push_back(step);
  members.push_back(std::move(member));
  return static_cast<int>(steps.size()) - 1;
}

void Writer::fill_tree(Record& record, const Site& site, int top) { fill_expression(record, expression_of(site, top)); }

/// In postfix order, with the placements of operators passed down to the leaves. A subtree that is shared or has a name
/// is a leaf here, and a combination of its own.
Writer::Expression Writer::expression_of(const Site& site, int top) {
  std::vector<int>& uses = use_counts_[site.tree];
  if (uses.empty()) uses = use_counts(*site.tree);
  struct Visit {
    int node;
    Transform outer;
    bool operands_done = false;
  };
  Expression expression;
  std::vector<int> waiting;
  for (std::vector<Visit> visits{{top, site.distortion}}; !visits.empty();) {
    const auto [index, outer, operands_done] = visits.back();
    visits.pop_back();
    const CsgNode& node = site.tree->nodes[index];
    const Transform map = outer * node.placement;
    const auto* boolean = std::get_if<csg::Boolean>(&node.solid);
    const auto* component = std::get_if<csg::Component>(&node.solid);
    const bool is_operator = boolean != nullptr || component != nullptr;
    const bool apart =
        uses[index] > 1 || (is_operator && (!node.attributes.name.empty() || waiting.size() >= kMostWaiting));
    if (operands_done) {
      if (component != nullptr) waiting.push_back(expression.add({}, use_cells(site, index, map)));
      const int right = waiting.back();
      waiting.pop_back();
      waiting.back() = expression.add(
          csg::Boolean{boolean != nullptr ? boolean->operation : csg::Operation::intersect, waiting.back(), right});
    } else if (const auto* part = std::get_if<Id<Part>>(&node.solid)) {
      waiting.push_back(expression.add({}, use_part(*part, map, Role::operand)));
    } else if (apart && index != top) {
      waiting.push_back(expression.add({}, use_subtree(site, index, outer)));
    } else if (!is_operator) {
      waiting.push_back(expression.add({}, use_leaf(site, index, map)));
    } else {
      visits.push_back({index, outer, true});
      if (boolean != nullptr) visits.push_back({boolean->right, map});
      visits.push_back({boolean != nullptr ? boolean->left : component->operand, map});
    }
  }
  return expression;
}

/// A primitive with its whole placement in its own numbers. The distortion of its combination settles that placement.
Member Writer::use_leaf(const Site& site, int node, const Transform& map) {
  const CsgNode& leaf = site.tree->nodes[node];
  const Record*& known = known_[Key(&leaf, Role::leaf, site.distortion)];
  if (known == nullptr) {
    const bool alone = site.tree->nodes.size() == 1;
    std::string stem(stem_of(leaf.attributes.name));
    if (stem.empty())
      stem = alone ? site.stem : fmt::format("{}_{}", site.stem, kind_of(std::get<csg::Primitive>(leaf.solid)));
    Record& record = records_.add(stem, ".s");
    record.describe(leaf.attributes);
    known = &record;
    pending_.emplace_back([=, this, &record, &leaf] { fill_primitive(record, site, leaf, map); });
  }
  return {known->name};
}

Member Writer::use_subtree(const Site& site, int node, const Transform& outer) {
  const CsgNode& top = site.tree->nodes[node];
  const Shares shares = shares_of(&top, outer);
  const Site inner{site.tree, site.part,
                   top.attributes.name.empty() ? site.stem : std::string(stem_of(top.attributes.name)),
                   shares.distortion, true};
  if (std::holds_alternative<csg::Primitive>(top.solid)) {
    return {use_leaf(inner, node, inner.distortion * top.placement).name, shares.matrix};
  }
  const Record*& known = known_[Key(&top, Role::subtree, inner.distortion)];
  if (known == nullptr) {
    Record& record = records_.add(inner.stem, ".c");
    record.describe(top.attributes);
    known = &record;
    pending_.emplace_back([=, this, &record] { fill_tree(record, inner, node); });
  }
  return {known->name, shares.matrix};
}

Member Writer::use_cells(const Site& site, int node, const Transform& map) {
  const LumpCells cells = cells_of_lump(model_, site.part, node);
  const Source& source = site.tree->nodes[node].attributes.source;
  if (cells.lines_tried > 0) {
    warn(report_, "g-component-boxed", source,
         fmt::format(
             "BRL-CAD cannot select a lump of a solid, so it is cut out by boxes ({}), which were right along {} lines",
             cells.boxes.size(), cells.lines_tried));
  } else {
    fail(report_, "g-component-inexact", source,
         "no boxes were found that part the selected lump cleanly from the others");
  }
  Record& record = records_.add(site.stem + "_lump", ".c");
  Combination all;
  for (const Box& box : cells.boxes) {
    const Vec3 size = box.max - box.min;
    Record& cell = records_.add(site.stem + "_cell", ".s");
    fill_primitive(cell, site, {csg::Wedge{size, size.x}}, map * translation(box.min));
    all.members.push_back({cell.name});
  }
  record.body = encode(all);
  return {record.name};
}

void Writer::fill_expression(Record& record, Expression expression) {
  if (!options_.normal_form) {
    Combination combination;
    for (std::size_t i = 0; i < expression.steps.size(); ++i) {
      const csg::Step& step = expression.steps[i];
      combination.expression.push_back(step ? token_of(step->operation) : Token::member);
      if (!step) combination.members.push_back(std::move(expression.members[i]));
    }
    record.body = encode(combination);
    return;
  }
  const std::vector<csg::Sum> sums = csg::normal_form(expression.steps);
  for (const csg::Sum& sum : sums) {
    Record& own = &sum == &sums.back() ? record : records_.add(std::string(stem_of(record.name)) + "_sum", ".c");
    own.body = encode(combination_of(sum, expression.members));
    expression.members[sum.node] = {own.name};
  }
}

void Writer::fill_primitive(Record& record, const Site& site, const CsgNode& node, const Transform& map) {
  const auto& primitive = std::get<csg::Primitive>(node.solid);
  if (fault_of(primitive)) return make_empty(record);
  const auto* extrusion = std::get_if<csg::Extrusion>(&primitive);
  const auto* revolution = std::get_if<csg::Revolution>(&primitive);
  std::optional<Native> native = as_simple(primitive, map);
  if (!native && options_.classic_sweeps && (extrusion != nullptr || revolution != nullptr)) {
    return fill_classic(record, site, node, map);
  }
  if (!native && extrusion != nullptr) native = as_extrude(*extrusion, map);
  // BRL-CAD 7.38 moves the axis of a revolve as if it were a point, so no matrix may stand above one.
  if (!native && revolution != nullptr && !site.moved) native = as_revolve(*revolution, map);
  if (native) {
    record.kind = native->kind;
    record.body = std::move(native->body);
    if (native->sketch.empty()) return;
    Record& sketch = records_.add(stem_of(record.name), ".sketch");
    sketch.kind = Kind::sketch;
    sketch.body = std::move(native->sketch);
    record.body.append(sketch.name).push_back('\0');
    return;
  }

  // A profile in several pieces gives several solids, and an archive holds one.
  const auto brep = std::make_shared<const Brep>(heal::solid_of(primitive, map));
  if (brep->bodies.empty()) {
    fail(report_, "g-primitive-dropped", node.attributes.source,
         fmt::format("the faces of a {} do not close; it is left out", kind_of(primitive)));
  }
  Combination pieces;
  for (const Id<Body> body : brep->bodies.ids()) {
    Record& own = brep->bodies.size() == 1 ? record : records_.add(stem_of(record.name), ".s");
    own.kind = Kind::brep;
    archives_.push_back(
        {&own, [=](Report& report) { return opennurbs::write_brep_archive(*brep, brep->bodies[body], report); }});
    pieces.members.push_back({own.name});
  }
  if (brep->bodies.size() != 1) record.body = encode(pieces);
}

void Writer::fill_classic(Record& record, const Site& site, const CsgNode& node, const Transform& map) {
  const auto& primitive = std::get<csg::Primitive>(node.solid);
  const double above = magnification_[site.part], size = hull_box(primitive, map).diagonal();
  const double tolerance = std::max(options_.chord ? *options_.chord / above : size / 2000, 1e-7 * size);
  const auto* revolution = std::get_if<csg::Revolution>(&primitive);
  if (!is_straight(revolution != nullptr ? revolution->profile : std::get<csg::Extrusion>(primitive).profile)) {
    warn(report_, "g-sweep-approximated", node.attributes.source,
         fmt::format("the {} is written as {}, within {:.3g} mm", kind_of(primitive),
                     revolution != nullptr ? "cones" : "facets", tolerance * above),
         tolerance * above);
  }
  if (revolution != nullptr) {
    CsgTree& cones = cone_stacks_.emplace_back(stack_of_cones(*revolution, tolerance / largest_stretch(map)));
    if (cones.nodes.empty()) return make_empty(record);
    cones.nodes.back().placement = map * cones.nodes.back().placement;
    return fill_tree(record, {&cones, site.part, std::string(stem_of(record.name)), {}, true},
                     static_cast<int>(cones.nodes.size()) - 1);
  }
  const TriangleMesh facets = mesh::tessellate(heal::solid_of(primitive, map), {tolerance}, report_);
  if (facets.triangles.empty()) return make_empty(record);
  record.kind = Kind::bot;
  record.body = bot_body(facets, {0, static_cast<std::uint32_t>(facets.patches.size()), true}, {});
}

}  // namespace tenon::brlcad
