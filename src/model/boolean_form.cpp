// Subtraction is intersection with a complement, and De Morgan's laws push complements down to the leaves. Each
// operator is then a union, which joins two lists of terms, or an intersection, which multiplies them.
#include "model/boolean_form.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace tenon::csg {
namespace {

/// The size of a node's terms, and which of its operands are kept apart to hold it down.
struct Plan {
  std::size_t terms = 1;
  std::size_t leaves = 1;  ///< Those of an operand that is kept apart count each time that it is named.
  bool left_apart = false, right_apart = false;
};

/// For each node, as it is and as its complement.
using Plans = std::vector<std::array<Plan, 2>>;

bool multiplies(const Boolean& boolean, bool complement) {
  return (boolean.operation == Operation::unite) == complement;
}

bool complements_right(const Boolean& boolean, bool complement) {
  return (boolean.operation == Operation::subtract) != complement;
}

Plan plan_step(const Boolean& step, bool complement, const Plans& plans, std::size_t most_leaves) {
  Plan left = plans[step.left][complement ? 1 : 0],
       right = plans[step.right][complements_right(step, complement) ? 1 : 0];
  if (!multiplies(step, complement)) return {left.terms + right.terms, left.leaves + right.leaves};
  Plan plan;
  while (true) {
    plan.terms = left.terms * right.terms;
    plan.leaves = left.terms * right.leaves + right.terms * left.leaves;
    if (plan.terms == 1 || plan.leaves <= most_leaves) return plan;
    const bool left_is_wider = left.terms > right.terms;
    (left_is_wider ? plan.left_apart : plan.right_apart) = true;
    (left_is_wider ? left : right) = {1, plans[left_is_wider ? step.left : step.right][0].leaves};
  }
}

Plans plan_all(std::span<const Step> expression, std::size_t most_leaves) {
  Plans plans(expression.size());
  for (std::size_t i = 0; i < expression.size(); ++i) {
    if (const Step& step = expression[i]) {
      plans[i] = {plan_step(*step, false, plans, most_leaves), plan_step(*step, true, plans, most_leaves)};
    }
  }
  return plans;
}

std::vector<Term> product(std::vector<Term> left, const std::vector<Term>& right) {
  std::vector<Term> terms;
  for (Term& first : left) {
    // The last product takes the term itself, so that a long chain of differences is not copied at each link.
    const std::size_t start = terms.size();
    terms.insert(terms.end(), right.size() - 1, first);
    terms.push_back(std::move(first));
    for (std::size_t i = 0; i < right.size(); ++i)
      terms[start + i].insert(terms[start + i].end(), right[i].begin(), right[i].end());
  }
  return terms;
}

struct Use {
  bool complement = false;  ///< As the node above takes it.
  bool apart = false;

  /// As its own terms stand: a Sum is never a complement.
  bool expanded_as_complement() const { return complement && !apart; }
};

std::vector<Use> find_uses(std::span<const Step> expression, const Plans& plans) {
  std::vector<Use> uses(expression.size());
  uses.back().apart = true;
  for (std::size_t i = expression.size(); i-- > 0;) {
    const Step& step = expression[i];
    if (!step) continue;
    const bool complement = uses[i].expanded_as_complement();
    uses[step->left] = {complement, plans[i][complement ? 1 : 0].left_apart};
    uses[step->right] = {complements_right(*step, complement), plans[i][complement ? 1 : 0].right_apart};
  }
  return uses;
}

}  // namespace

std::vector<Sum> normal_form(std::span<const Step> expression, std::size_t most_leaves) {
  const std::vector<Use> uses = find_uses(expression, plan_all(expression, most_leaves));
  std::vector<Sum> sums;
  std::vector<std::vector<Term>> terms(expression.size());
  for (int i = 0; i < std::ssize(expression); ++i) {
    const Step& step = expression[i];
    const bool complement = uses[i].expanded_as_complement();
    if (!step) {
      terms[i] = {{{i, complement}}};
    } else if (multiplies(*step, complement)) {
      terms[i] = product(std::move(terms[step->left]), terms[step->right]);
    } else {
      terms[i] = std::move(terms[step->left]);
      std::ranges::move(terms[step->right], std::back_inserter(terms[i]));
    }
    if (step) terms[step->right] = std::vector<Term>();
    if (!uses[i].apart) continue;
    sums.push_back({i, std::move(terms[i])});
    terms[i] = {{{i, uses[i].complement}}};
  }
  return sums;
}

}  // namespace tenon::csg
