#include "trace/csg_weave.hpp"

#include <algorithm>

namespace tenon::trace {
namespace {

/// A line that meets two faces more flatly than this takes them for one only if they are closer than their tolerance.
constexpr double kLeastCosine = 1e-4;

constexpr bool holds(Weave weave, bool in_own, bool in_operand) {
  switch (weave) {
    case Weave::add:
      return in_own || in_operand;
    case Weave::remove:
      return in_own && !in_operand;
    case Weave::keep_common:
      return in_own && in_operand;
    case Weave::keep_rest:
      break;
  }
  return in_operand && !in_own;
}

}  // namespace

std::span<const Loom::End> Loom::weave(const CsgPlan& plan, std::span<const CsgLeaf> leaves, const Bvh& bvh,
                                       const Ray& ray, std::optional<std::uint32_t> bounds) {
  const bool is_lone_leaf = plan.steps.size() == 1 && !bounds;
  if (!is_lone_leaf) {
    bvh.collect(ray.origin, ray.direction, {ray.t_min, ray.t_max}, candidates_);
    if (candidates_.size() == 0) return {};
  }
  leaves_ = leaves;
  ray_ = &ray;
  reach_ = 0;
  crossings_.clear();
  pool_.clear();
  if (is_lone_leaf) {
    Operand only{0};
    ends_of(only);
    return without_slivers(pool_);
  }
  operands_.clear();
  due_.reset(plan.steps.size());

  // A large tree is not in the cache, and asking for all that the ray needs at once hides the wait.
  for (std::size_t i = 0; i < candidates_.size(); ++i) {
    __builtin_prefetch(&leaves[candidates_.item(i)].into_form);
    __builtin_prefetch(&leaves[candidates_.item(i)].uses);
  }
  for (std::size_t i = 0; i < candidates_.size(); ++i) {
    __builtin_prefetch(leaves[candidates_.item(i)].form);
    __builtin_prefetch(plan.users.data() + leaves[candidates_.item(i)].uses.first);
  }
  for (std::size_t i = 0; i < candidates_.size(); ++i)
    offer(plan, leaves[candidates_.item(i)].uses, {candidates_.item(i)});
  while (!due_.empty()) run_chain(plan);
  if (bounds) {
    Operand last{*bounds};
    apply(Weave::keep_common, ends_of(last));
  }
  return without_slivers(chain_);
}

Vec3 Loom::normal_at(const End& end, bool entering) const {
  const Vec3 normal =
      normalized(FormLine::normal_outside(leaves_[end.leaf].into_form, crossings_[end.crossing].normal));
  return Vec3{} + (entering == (end.crossing % 2 == 0) ? normal : -normal);  // never -0
}

void Loom::offer(const CsgPlan& plan, CsgPlan::Uses uses, const Operand& operand) {
  for (const std::uint32_t step : std::span(plan.users).subspan(uses.first, uses.count)) {
    __builtin_prefetch(&plan.steps[step]);
    due_.add(step, static_cast<std::uint32_t>(operands_.size()));
  }
  operands_.push_back(operand);
}

/// Takes the due steps of the earliest chain. What is left in `chain_` is the result, or nothing.
void Loom::run_chain(const CsgPlan& plan) {
  const auto next_step = [&]() -> const CsgPlan::Step& { return plan.steps[due_.front()]; };
  const std::uint32_t index = next_step().chain;
  std::uint32_t gates_passed = 0;
  chain_.clear();
  while (!due_.empty() && next_step().chain == index) {
    const CsgPlan::Step& step = next_step();
    Operand& operand = operands_[due_.pop()];
    if (step.gates_before != gates_passed) chain_.clear();
    gates_passed = step.gates_before + (is_gate(step.weave) ? 1 : 0);
    if (!chain_.empty() || holds(step.weave, false, true)) apply(step.weave, ends_of(operand));
  }
  const CsgPlan::Chain& chain = plan.chains[index];
  if (chain.gates_to_end != gates_passed) chain_.clear();
  if (index + 1 == plan.chains.size() || chain_.empty()) return;
  offer(plan, chain.uses,
        {.first = static_cast<std::uint32_t>(pool_.size()), .count = static_cast<std::uint32_t>(chain_.size())});
  pool_.insert(pool_.end(), chain_.begin(), chain_.end());
  chain_.clear();
}

std::span<const Loom::End> Loom::ends_of(Operand& operand) {
  if (const std::uint32_t index = operand.leaf; index != Operand::kFound) {
    const CsgLeaf& leaf = leaves_[index];
    const Transform& map = leaf.into_form;
    const auto first = static_cast<std::uint32_t>(crossings_.size());
    leaf.form->cross({map.point(ray_->origin), map.vector(ray_->direction), map, leaf.tolerance}, crossings_);
    const auto last = static_cast<std::uint32_t>(crossings_.size());
    operand = {.first = static_cast<std::uint32_t>(pool_.size()), .count = last - first};
    for (std::uint32_t i = first; i < last; ++i) pool_.emplace_back() = {crossings_[i].t, i, index};
    reach_ = std::max(reach_, 2 / kLeastCosine * leaf.tolerance);
  }
  return std::span(pool_).subspan(operand.first, operand.count);
}

void Loom::apply(Weave weave, std::span<const End> operand) {
  if (is_gate(weave)) {
    merge(chain_, weave, operand);
    return chain_.swap(merged_);
  }
  if (operand.empty()) return;
  if (chain_.empty() && weave == Weave::add) {
    for (const End& end : operand) chain_.push_back(end);
    return;
  }
  // Only the stretches that the operand comes near can change.
  const std::size_t low = std::ranges::lower_bound(chain_, operand.front().t - reach_, {}, &End::t) - chain_.begin();
  std::size_t high = low;
  while (high < chain_.size() && chain_[high].t <= operand.back().t + reach_) ++high;
  const auto first = chain_.begin() + static_cast<std::ptrdiff_t>(low - low % 2);
  const auto last = chain_.begin() + static_cast<std::ptrdiff_t>(high + high % 2);
  if (first == last) {
    if (weave == Weave::add) chain_.insert(first, operand.begin(), operand.end());
    return;
  }
  merge({first, last}, weave, operand);
  const std::ptrdiff_t common = std::min(last - first, std::ssize(merged_));
  const auto rest = std::copy_n(merged_.begin(), common, first);
  chain_.insert(chain_.erase(rest, last), merged_.begin() + common, merged_.end());
}

/// Ends that coincide are passed together, so flush faces leave neither a skin nor a crack. The face that is kept is
/// always the same one of the two, whichever rounding puts first.
void Loom::merge(std::span<const End> own, Weave weave, std::span<const End> operand) {
  merged_.clear();
  std::size_t i = 0, k = 0;
  while (i < own.size() || k < operand.size()) {
    const bool both_left = i < own.size() && k < operand.size();
    const bool together = both_left && coincide(own[i], operand[k]);
    const bool own_first = together || (both_left ? own[i].t < operand[k].t : i < own.size());
    const End& end = own_first ? own[i++] : operand[k];
    if (together || !own_first) ++k;
    if (holds(weave, i % 2 == 1, k % 2 == 1) != (merged_.size() % 2 == 1)) merged_.push_back(end);
  }
}

inline bool Loom::coincide(const End& a, const End& b) const {
  const double gap = std::abs(a.t - b.t);
  return a.t == b.t || (gap <= reach_ && are_flush(a, b, gap));
}

bool Loom::are_flush(const End& a, const End& b, double gap) const {
  const double tolerance = leaves_[a.leaf].tolerance + leaves_[b.leaf].tolerance;
  if (gap <= tolerance) return true;
  const auto apart_across = [&](const End& end) {
    return gap * std::max(kLeastCosine, std::abs(dot(normal_at(end, true), ray_->direction))) > tolerance;
  };
  return !apart_across(a) && !apart_across(b);
}

/// Slivers come of solids within one operand that touch each other, and of lines that only touch the result.
std::span<const Loom::End> Loom::without_slivers(std::span<End> ends) const {
  std::size_t kept = 0;
  for (const End& end : ends) {
    if (kept > 0 && (end.t <= ends[kept - 1].t || coincide(ends[kept - 1], end))) {
      --kept;
    } else if (&ends[kept++] != &end) {
      ends[kept - 1] = end;
    }
  }
  return ends.first(kept);
}

}  // namespace tenon::trace
