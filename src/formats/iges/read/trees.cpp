#include "iges/read/trees.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "iges/read/placements.hpp"
#include "iges/read/primitives.hpp"
#include "iges/syntax/entity_names.hpp"

namespace tenon::iges {
namespace {

constexpr int kTree = 180, kComponent = 182;

Record operand_of(const Record& user, int pointer) {
  const Record operand = user.follow(pointer);
  const Kind kind = kind_of(operand);
  if (kind != Kind::solid && kind != Kind::shell && kind != Kind::assembly && kind != Kind::instance &&
      kind != Kind::external) {
    user.reject(fmt::format("has D{} ({}) as an operand, which is no solid", pointer, entity_name(operand.type())));
  }
  return operand;
}

/// A solid with its own parameters read: all of its last node but the operands.
struct Solid {
  Record record;
  std::vector<Term> terms{};
  CsgNode node{Id<Part>()};  ///< No part stands for an empty solid.
  bool lost = false;
};

class TreeBuilder {
 public:
  explicit TreeBuilder(const Context& context) : context_(context) {}

  TranslatedPart build(const Record& root) {
    const std::vector<Solid> solids = gather(root);
    for (std::size_t i = solids.size(); i-- > 0;) add(solids[i]);
    result_.part.attributes = std::exchange(tree_.nodes.back().attributes, {.source = root.source()});
    if (!solids[0].lost) result_.part.shape = std::move(tree_);
    return std::move(result_);
  }

 private:
  /// The root and what belongs to it alone, users before operands. An operand joins once all of its uses in the file
  /// have been met, which never happens on a cycle.
  std::vector<Solid> gather(const Record& root) {
    std::vector<Solid> solids{read(root)};
    std::unordered_map<std::size_t, std::size_t> uses_met;
    for (std::size_t i = 0; i < solids.size(); ++i) {
      const std::vector<Term> terms = solids[i].terms;
      if (is_alias(solids[i])) continue;
      for (const auto& [operand, operation] : terms) {
        if (!operand || kind_of(*operand) != Kind::solid || operand->index() == root.index()) continue;
        if (++uses_met[operand->index()] == context_.selection.use_count(*operand)) solids.push_back(read(*operand));
      }
    }
    return solids;
  }

  /// A tree of one operand, which BRL-CAD writes, only gives it another name.
  static bool is_alias(const Solid& solid) { return solid.record.type() == kTree && solid.terms.size() == 1; }

  Solid read(const Record& record) {
    const double unit = context_.millimetres_per_unit;
    Solid solid{record};
    try {
      if (record.type() == kTree) {
        solid = {record, read_terms(record), {csg::Boolean{}, in_millimetres(record.matrix(), unit, record)}};
      } else if (record.type() == kComponent) {
        Parameters in = record.parameters();
        const Term whole{operand_of(record, in.integer())};
        solid = {
            record, {whole}, {csg::Component{0, in.point() * unit}, in_millimetres(record.matrix(), unit, record)}};
      } else {
        solid.node = read_primitive(record, unit, result_.report);
      }
    } catch (const BadEntity& fault) {
      lose(record, fault);
      solid.lost = true;
    }
    solid.node.attributes = context_.attributes.read(record, result_.report);
    return solid;
  }

  void lose(const Record& record, const BadEntity& fault) {
    report_loss(result_.report, record, fault);
    result_.lost.push_back(record);
  }

  int push(CsgNode node) {
    tree_.nodes.push_back(std::move(node));
    return static_cast<int>(tree_.nodes.size()) - 1;
  }

  Id<Part> part_operand(const Record& record) {
    result_.operands.push_back(record);
    return Id<Part>(result_.operands.size() - 1);
  }

  /// A solid instance needs no part of its own: it is a node that places its target.
  CsgNode foreign_node(const Record& operand) {
    if (operand.type() != 430) return {part_operand(operand), {}, {.source = operand.source()}};
    try {
      const Transform map = in_millimetres(read_placements(operand)[0], context_.millimetres_per_unit, operand);
      return {part_operand(operand_of(operand, operand.parameters().integer())), map,
              context_.attributes.read(operand, result_.report)};
    } catch (const BadEntity& fault) {
      lose(operand, fault);
      return {Id<Part>()};
    }
  }

  int node_of(const Record& operand) {
    const auto [place, is_new] = nodes_.try_emplace(operand.index());
    if (is_new) place->second = push(foreign_node(operand));
    return place->second;
  }

  void add(const Solid& solid) {
    CsgNode last = solid.node;
    if (auto* component = std::get_if<csg::Component>(&last.solid)) {
      component->operand = node_of(*solid.terms[0].operand);
    } else if (is_alias(solid)) {
      last.solid = part_operand(*solid.terms[0].operand);
    } else if (!solid.terms.empty()) {
      last.solid = add_all_but_last(solid.terms);
    }
    nodes_[solid.record.index()] = push(std::move(last));
  }

  csg::Boolean add_all_but_last(const std::vector<Term>& terms) {
    std::vector<int> stack;
    for (const Term& term : std::span(terms).first(terms.size() - 1)) {
      if (term.operand) {
        stack.push_back(node_of(*term.operand));
      } else {
        const int right = stack.back();
        stack.pop_back();
        stack.back() = push({csg::Boolean{term.operation, stack.back(), right}});
      }
    }
    return {terms.back().operation, stack[0], stack[1]};
  }

  const Context& context_;
  TranslatedPart result_;
  CsgTree tree_;
  std::unordered_map<std::size_t, int> nodes_;  ///< By entity.
};

}  // namespace

std::vector<Term> read_terms(const Record& tree) {
  constexpr csg::Operation kOperations[] = {csg::Operation::unite, csg::Operation::intersect, csg::Operation::subtract};
  Parameters in = tree.parameters();
  std::vector<Term> terms(in.count());
  std::size_t results = 0;
  for (Term& term : terms) {
    if (in.ended()) tree.reject("has fewer terms than it says");
    const int code = in.integer();
    if (code < 0) {
      term.operand = operand_of(tree, -code);
      ++results;
    } else if (code < 1 || code > 3) {
      tree.reject(fmt::format("has the operation {}, which is not 1, 2 or 3", code));
    } else if (results-- < 2) {
      tree.reject("has an operation with fewer than two operands");
    } else {
      term.operation = kOperations[code - 1];
    }
  }
  if (results != 1) tree.reject(fmt::format("leaves {} solids instead of one", results));
  return terms;
}

TranslatedPart translate_solid(const Record& solid, const Context& context) {
  return TreeBuilder(context).build(solid);
}

}  // namespace tenon::iges
