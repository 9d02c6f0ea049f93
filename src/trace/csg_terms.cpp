#include "trace/csg_terms.hpp"

#include <fmt/core.h>

#include <map>
#include <tuple>

namespace tenon::trace {
namespace {

constexpr std::size_t kMostSteps = 1 << 22;
constexpr int kNothing = Terms::kNothing;

/// Walks with a stack of tasks and a stack of their results.
class Expansion {
 public:
  explicit Expansion(const CsgStock& stock) : stock_(stock), model_(stock.model()) {}

  Terms of(Id<Part> top) && {
    tasks_.push_back({top, static_cast<int>(tree_of(top).nodes.size()) - 1});
    for (std::size_t steps = 0; !tasks_.empty(); ++steps) {
      if (steps > kMostSteps + 2 * stored_nodes_) refuse(model_.parts[top].attributes);
      const Task task = tasks_.back();
      tasks_.pop_back();
      if (task.operands == kUnopened) {
        open(task);
      } else {
        close(task);
      }
    }
    return {std::move(terms_), results_.back()};
  }

 private:
  static constexpr int kWholePart = -1, kUnopened = -1;

  struct Task {
    Id<Part> part;
    int node = kWholePart;
    Transform placement;
    std::optional<Color> color;
    int operands = kUnopened;  ///< How many results are waiting for it.
  };
  using Key = std::tuple<Id<Part>, int, std::array<double, 12>>;

  [[noreturn]] static void refuse(const Attributes& part) {
    throw Error(
        fmt::format("the Boolean tree \"{}\" places its operands in millions of different ways, too many to trace",
                    part.name.empty() ? part.source.label() : part.name));
  }

  static Key key_of(const Task& task) {
    const auto& [x, y, z, o] = task.placement;
    return {task.part, task.node, {x.x, x.y, x.z, y.x, y.y, y.z, z.x, z.y, z.z, o.x, o.y, o.z}};
  }

  const CsgTree& tree_of(Id<Part> part) const { return std::get<CsgTree>(model_.parts[part].shape); }

  bool may_recur(const Task& task) {
    if (task.node == kWholePart) return true;
    std::vector<int>& uses = uses_[task.part];
    if (uses.empty()) {
      uses = use_counts(tree_of(task.part));
      stored_nodes_ += uses.size();
    }
    return uses[task.node] > 1;
  }

  void open(Task task) {
    const CsgNode* node = task.node == kWholePart ? nullptr : &tree_of(task.part).nodes[task.node];
    if (node != nullptr) task.placement = task.placement * node->placement;
    if (node != nullptr && node->attributes.color) task.color = node->attributes.color;
    if (const auto known = may_recur(task) ? known_.find(key_of(task)) : known_.end(); known != known_.end()) {
      return results_.push_back(known->second);
    }
    const std::size_t own = tasks_.size(), old_results = results_.size();
    tasks_.push_back(task);
    if (node != nullptr) {
      open_node(task, *node);
    } else {
      open_part(task);
    }
    tasks_[own].operands = static_cast<int>(tasks_.size() - own - 1 + results_.size() - old_results);
  }

  void open_node(const Task& task, const CsgNode& node) {
    const auto visit = [&](Id<Part> part, int index) { tasks_.push_back({part, index, task.placement, task.color}); };
    if (const auto* boolean = std::get_if<csg::Boolean>(&node.solid)) {
      visit(task.part, boolean->right);
      visit(task.part, boolean->left);
    } else if (const auto* component = std::get_if<csg::Component>(&node.solid)) {
      visit(task.part, component->operand);
    } else if (const auto* part = std::get_if<Id<Part>>(&node.solid)) {
      visit(*part, kWholePart);
      if (!node.attributes.color) take_color_of(*part);
    } else {
      add_form(task, task.node);
    }
  }

  void open_part(const Task& task) {
    const Part& part = model_.parts[task.part];
    for (const Instance& instance : part.instances) {
      const std::optional<Color>& own = instance.attributes.color;
      tasks_.push_back({instance.part, kWholePart, task.placement * instance.placement, own ? own : task.color});
      if (!own) take_color_of(instance.part);
    }
    if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
      tasks_.push_back({task.part, static_cast<int>(tree->nodes.size()) - 1, task.placement, task.color});
    } else {
      add_form(task, CsgStock::kOwnShape);
    }
  }

  /// A part's colour is nearer to its faces than any but that of what places it.
  void take_color_of(Id<Part> part) {
    if (const std::optional<Color>& color = model_.parts[part].attributes.color) tasks_.back().color = color;
  }

  void add_form(const Task& task, int node) {
    const bool is_solid = stock_.form(task.part, node) != nullptr && std::isnormal(task.placement.determinant());
    const PlacedForm form{task.part, node, task.placement, task.color};
    results_.push_back(is_solid ? add({form, stock_.box(task.part, node, task.placement)}) : kNothing);
  }

  void close(const Task& task) {
    const CsgNode* node = task.node == kWholePart ? nullptr : &tree_of(task.part).nodes[task.node];
    const auto* boolean = node != nullptr ? std::get_if<csg::Boolean>(&node->solid) : nullptr;
    for (int i = 1; i < task.operands; ++i) {
      const int right = results_.back();
      results_.pop_back();
      results_.back() =
          combine({boolean != nullptr ? boolean->operation : csg::Operation::unite, results_.back(), right});
    }
    int& result = results_.back();
    if (const auto* component = node != nullptr ? std::get_if<csg::Component>(&node->solid) : nullptr) {
      result = add({csg::Component{result, task.placement.point(component->point)}, box_of(result)});
    }
    if (may_recur(task)) known_.emplace(key_of(task), result);
  }

  int combine(const csg::Boolean& boolean) {
    const auto [operation, left, right] = boolean;
    if (left == right) return operation == csg::Operation::subtract ? kNothing : left;
    if (operation == csg::Operation::unite && (left == kNothing || right == kNothing)) return std::max(left, right);
    if (operation == csg::Operation::subtract && !box_of(left).overlaps(box_of(right))) return left;
    if (right == kNothing) return operation == csg::Operation::subtract ? left : kNothing;
    return add({boolean, hull_box(operation, box_of(left), box_of(right))});
  }

  Box box_of(int term) const { return term == kNothing ? Box{} : terms_[term].box; }

  int add(const Term& term) {
    if (term.box.empty()) return kNothing;
    terms_.push_back(term);
    return static_cast<int>(terms_.size()) - 1;
  }

  const CsgStock& stock_;
  const Model& model_;
  std::vector<Task> tasks_;
  std::vector<int> results_;
  std::vector<Term> terms_;
  std::map<Key, int> known_;
  std::map<Id<Part>, std::vector<int>> uses_;
  std::size_t stored_nodes_ = 0;
};

}  // namespace

Terms terms_of(const CsgStock& stock, Id<Part> part) { return Expansion(stock).of(part); }

}  // namespace tenon::trace
