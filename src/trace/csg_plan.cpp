#include "trace/csg_plan.hpp"

#include <algorithm>

#include "trace/bvh.hpp"

namespace tenon::trace {
namespace {

using csg::Operation;

const csg::Boolean* boolean_of(const Term& term) { return std::get_if<csg::Boolean>(&term.solid); }

/// What the terms above one ask of it, and how much is below it.
struct Role {
  int uses = 0;
  double weight = 1;
  Box box;
  bool covers = false;
};

std::vector<Role> roles_of(std::span<const Term> terms, const Box& box) {
  std::vector<Role> roles(terms.size());
  roles.back() = {.uses = 1, .box = box, .covers = true};
  for (std::size_t i = terms.size(); i-- > 0;) {
    const csg::Boolean* boolean = boolean_of(terms[i]);
    if (boolean == nullptr || roles[i].uses == 0) continue;
    const auto [operation, left, right] = *boolean;
    for (const int operand : {left, right}) {
      ++roles[operand].uses;
      roles[operand].box.add(common_box(roles[i].box, terms[operand].box));
    }
    const bool by_right = operation == Operation::intersect && half_area(terms[right].box) < half_area(terms[left].box);
    roles[left].covers |= roles[i].covers && !by_right;
    roles[right].covers |= roles[i].covers && (by_right || operation == Operation::unite);
  }
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (const csg::Boolean* boolean = boolean_of(terms[i])) {
      roles[i].weight = roles[boolean->left].weight + roles[boolean->right].weight;
    }
  }
  return roles;
}

struct Link {
  int head = 0;  ///< The term that the chain gives.
  int operand = 0;
  Weave weave = Weave::add;
};

/// Lists the steps of all chains, from the last to the first.
class ChainCutter {
 public:
  ChainCutter(std::span<const Term> terms, std::span<const Role> roles)
      : terms_(terms), roles_(roles), is_operand_(terms.size()) {}

  std::vector<Link> links() && {
    const int result = static_cast<int>(terms_.size()) - 1;
    cut(result);
    for (int term = result - 1; term >= 0; --term) {
      if (is_operand_[term] && boolean_of(terms_[term]) != nullptr) cut(term);
    }
    return std::move(links_);
  }

 private:
  /// Null unless the term is a Boolean that only one other needs.
  const csg::Boolean* private_boolean(int term) const {
    return roles_[term].uses == 1 ? boolean_of(terms_[term]) : nullptr;
  }

  void cut(int head) {
    int term = head;
    for (const csg::Boolean* at = boolean_of(terms_[head]); at != nullptr; at = private_boolean(term)) {
      const auto [operation, left, right] = *at;
      const bool sheds_right = operation == Operation::subtract && is_private_union(right);
      const bool leftwards = sheds_right || roles_[left].weight >= roles_[right].weight;
      const Weave difference = leftwards ? Weave::remove : Weave::keep_rest;
      const Weave other = operation == Operation::unite ? Weave::add : Weave::keep_common;
      link(head, leftwards ? right : left, operation == Operation::subtract ? difference : other);
      term = leftwards ? left : right;
    }
    link(head, term, Weave::add);
  }

  bool is_private_union(int term) const {
    const csg::Boolean* boolean = private_boolean(term);
    return boolean != nullptr && boolean->operation == Operation::unite;
  }

  /// A union that is added or removed gives a step for each of its members.
  void link(int head, int operand, Weave weave) {
    for (members_.assign(1, operand); !members_.empty();) {
      const int term = members_.back();
      members_.pop_back();
      if (!is_gate(weave) && is_private_union(term)) {
        members_.insert(members_.end(), {boolean_of(terms_[term])->left, boolean_of(terms_[term])->right});
      } else {
        links_.push_back({head, term, weave});
        is_operand_[term] = true;
      }
    }
  }

  std::span<const Term> terms_;
  std::span<const Role> roles_;
  std::vector<bool> is_operand_;
  std::vector<int> members_;
  std::vector<Link> links_;
};

}  // namespace

CsgPlan::CsgPlan(std::span<const Term> terms, int result, const Box& box) {
  if (result == Terms::kNothing) return;
  terms = terms.first(result + 1);
  const std::vector<Role> roles = roles_of(terms, box);
  std::vector<Link> links = ChainCutter(terms, roles).links();
  std::ranges::reverse(links);

  std::vector<Uses> uses(terms.size());
  for (const Link& link : links) ++uses[link.operand].count;
  for (std::size_t i = 1; i < uses.size(); ++i) uses[i].first = uses[i - 1].first + uses[i - 1].count;
  users.resize(links.size());
  std::vector<std::uint32_t> filled(terms.size());
  std::uint32_t gates = 0;
  for (std::uint32_t i = 0; i < links.size(); ++i) {
    const auto [head, operand, weave] = links[i];
    users[uses[operand].first + filled[operand]++] = i;
    if (i == 0 || head != links[i - 1].head) chains.push_back({head == result ? Uses{} : uses[head]});
    steps.push_back({static_cast<std::uint32_t>(chains.size() - 1), gates, weave});
    gates += is_gate(weave) ? 1 : 0;
    chains.back().gates_to_end = gates;
  }
  for (int i = 0; i <= result; ++i) {
    if (boolean_of(terms[i]) == nullptr && !roles[i].box.empty())
      leaves.push_back({i, uses[i], roles[i].box, roles[i].covers});
  }
}

}  // namespace tenon::trace
