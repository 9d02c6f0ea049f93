#include "brlcad/read/combinations.hpp"

#include <algorithm>

#include "brlcad/trees.hpp"

namespace tenon::brlcad {
namespace {

using csg::Operation;

constexpr int kEmpty = -1;

/// The expression with its empty members worked out. Its first nodes are the members, in order.
class Expression {
 public:
  Expression(const Combination& combination, std::span<const Instance> members) {
    for (const Instance& member : members) add_node(tree_, {member.part, member.placement});
    std::vector<int> stack;
    std::size_t next = 0;
    const auto push_member = [&] {
      stack.push_back(members[next].part ? static_cast<int>(next) : kEmpty);
      ++next;
    };
    while (combination.expression.empty() && next < members.size()) push_member();
    for (const Token token : combination.expression) {
      if (token == Token::member) {
        push_member();
        continue;
      }
      const int right = stack.back();
      stack.pop_back();
      stack.back() = apply(token, stack.back(), right);
    }
    split_unions(std::move(stack));
  }

  const CsgTree& tree() const { return tree_; }
  /// The nodes, none of them a union, that the whole is the union of.
  const std::vector<int>& terms() const { return terms_; }

 private:
  int apply(Token token, int left, int right) {
    if (left == kEmpty) return token == Token::unite || token == Token::exclusive_or ? right : kEmpty;
    if (right == kEmpty) return token == Token::intersect ? kEmpty : left;
    if (token == Token::intersect) return add_boolean(tree_, Operation::intersect, left, right);
    if (token == Token::subtract) return add_boolean(tree_, Operation::subtract, left, right);
    const int either = add_boolean(tree_, Operation::unite, left, right);
    if (token == Token::unite) return either;
    return add_boolean(tree_, Operation::subtract, either, add_boolean(tree_, Operation::intersect, left, right));
  }

  void split_unions(std::vector<int> pending) {
    while (!pending.empty()) {
      const int node = pending.back();
      pending.pop_back();
      if (node == kEmpty) continue;
      const auto* boolean = std::get_if<csg::Boolean>(&tree_.nodes[node].solid);
      if (boolean != nullptr && boolean->operation == Operation::unite) {
        pending.insert(pending.end(), {boolean->left, boolean->right});
      } else {
        terms_.push_back(node);
      }
    }
    std::ranges::reverse(terms_);
  }

  CsgTree tree_;
  std::vector<int> terms_;
};

/// Whether it has faces that bound no solid, which would vanish in a Boolean tree.
bool has_sheets(Id<Part> id, const Table<Part>& parts) {
  while (parts[id].instances.size() == 1) id = parts[id].instances[0].part;
  const Part& part = parts[id];
  if (const auto* draft = std::get_if<Draft>(&part.shape))
    return !std::ranges::all_of(draft->groups, &FaceGroup::solid);
  if (const auto* mesh = std::get_if<TriangleMesh>(&part.shape)) return !mesh->bodies[0].solid;
  return !part.instances.empty();
}

/// An operand that is one primitive stands in the tree itself.
CsgNode inlined(CsgNode node, const Table<Part>& parts) {
  const Part& part = parts[std::get<Id<Part>>(node.solid)];
  const auto* tree = std::get_if<CsgTree>(&part.shape);
  if (tree == nullptr || tree->nodes.size() > 1 || !part.instances.empty() || part.attributes.color) return node;
  const auto* primitive = std::get_if<csg::Primitive>(&tree->nodes[0].solid);
  // A sweep stays a part, so that its faces are built once.
  if (primitive == nullptr || std::holds_alternative<csg::Revolution>(*primitive) ||
      std::holds_alternative<csg::Extrusion>(*primitive)) {
    return node;
  }
  return {*primitive, node.placement * tree->nodes[0].placement, tree->nodes[0].attributes};
}

/// The union of some nodes of `whole`, with no node that it does not need.
CsgTree union_of(const CsgTree& whole, std::vector<int> terms, const Table<Part>& parts) {
  std::vector<bool> needed(whole.nodes.size());
  for (const int term : terms) needed[term] = true;
  for (std::size_t i = whole.nodes.size(); i-- > 0;) {
    const auto* boolean = std::get_if<csg::Boolean>(&whole.nodes[i].solid);
    if (needed[i] && boolean != nullptr) needed[boolean->left] = needed[boolean->right] = true;
  }
  CsgTree tree;
  std::vector<int> moved(whole.nodes.size());
  for (std::size_t i = 0; i < whole.nodes.size(); ++i) {
    if (!needed[i]) continue;
    const auto* boolean = std::get_if<csg::Boolean>(&whole.nodes[i].solid);
    moved[i] = boolean != nullptr ? add_boolean(tree, boolean->operation, moved[boolean->left], moved[boolean->right])
                                  : add_node(tree, inlined(whole.nodes[i], parts));
  }
  for (int& term : terms) term = moved[term];
  add_union(tree, std::move(terms));
  return tree;
}

}  // namespace

Part combine(const Combination& combination, std::span<const Instance> members, bool merged, const Table<Part>& parts) {
  const Expression expression(combination, members);
  const auto stays_instance = [&](Id<Part> member) {
    const bool has_faces = !std::holds_alternative<CsgTree>(parts[member].shape);
    return !merged || has_sheets(member, parts) || (has_faces && expression.terms().size() == 1);
  };
  Part part;
  std::vector<int> solids;
  for (const int term : expression.terms()) {
    if (term < std::ssize(members) && stays_instance(members[term].part)) {
      part.instances.push_back(members[term]);
    } else {
      solids.push_back(term);
    }
  }
  if (!solids.empty()) part.shape = union_of(expression.tree(), std::move(solids), parts);
  return part;
}

}  // namespace tenon::brlcad
