#include "iges/write/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "base/library.hpp"
#include "iges/write/solids.hpp"

namespace tenon::iges::out {
namespace {

constexpr std::size_t kLongestEntry = 64;

/// A solid assembly cannot hold sheets, wires or points.
bool has_only_solids(const Part& part, BrepMode mode) {
  const Brep* brep = part.brep();
  return brep == nullptr || (mode != BrepMode::faces && brep->wires.empty() && brep->points.empty() &&
                             std::ranges::all_of(brep->bodies, &Body::solid));
}

PartPlan::Form form_of(const Part& part, bool as_solids, BrepMode mode) {
  if (std::holds_alternative<CsgTree>(part.shape) && is_single_solid(part)) return PartPlan::solid;
  if (!as_solids || !has_only_solids(part, mode)) return PartPlan::subfigure;
  return is_single_solid(part) ? PartPlan::solid : PartPlan::assembly;
}

Table<Part, std::size_t> use_counts(const Model& model) {
  Table<Part, std::size_t> uses(model.parts.size());
  for (const Part& part : model.parts) {
    for (const Instance& instance : part.instances) ++uses[instance.part];
    if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
      for (const Id<Part> operand : operand_parts(*tree)) ++uses[operand];
    }
  }
  return uses;
}

void find_stand_ins(const Model& model, Plan& plan) {
  const Table<Part, std::size_t> uses = use_counts(model);
  for (const Id<Part> parent : model.parts.ids()) {
    const bool at_top = parent == model.root();
    if (at_top && !is_blank(model.parts[parent].attributes)) continue;  // they need an instance to hand theirs down
    for (const Instance& instance : model.parts[parent].instances) {
      PartPlan& own = plan.parts[instance.part];
      own.stands_for_instance = own.form != PartPlan::subfigure && uses[instance.part] == 1 &&
                                instance.placement == Transform{} && is_blank(instance.attributes);
      own.is_independent = own.stands_for_instance && at_top;
    }
  }
}

/// Only characters that every file system takes.
std::string portable(std::string_view name) {
  std::string word;
  for (const char c : name.substr(0, kLongestEntry)) {
    const bool plain = static_cast<unsigned char>(c) < 128 && (std::isalnum(c) != 0 || c == '-' || c == '.');
    if (plain || !word.ends_with('_')) word += plain ? c : '_';
  }
  return word.empty() || word == "_" ? "part" : word;
}

/// The names differ in more than letter case.
void name_files(const Model& model, const std::filesystem::path& output, Plan& plan) {
  std::map<std::string, int> last_numbers;
  for (const Id<Part> id : model.parts.ids()) {
    PartPlan& own = plan.parts[id];
    if (!own.is_placed || id == model.root()) continue;
    const std::string word = portable(model.parts[id].attributes.name);
    own.entry = word;
    while (!last_numbers.try_emplace(case_folded(own.entry), 1).second) {
      own.entry = fmt::format("{}-{}", word, ++last_numbers[case_folded(word)]);
    }
    own.file = fmt::format("{}-{}{}", output.stem().string(), own.entry, output.extension().string());
  }
}

}  // namespace

bool writes_solid_assemblies(const Model& model, const WriteOptions& options) {
  if (options.assemblies != Assemblies::automatic) return options.assemblies == Assemblies::solids;
  return std::ranges::any_of(model.parts, [](const Part& part) { return std::holds_alternative<CsgTree>(part.shape); });
}

Plan plan_of(const Model& model, const WriteOptions& options, const std::filesystem::path& output) {
  Plan plan{writes_solid_assemblies(model, options), {}, line_weights_of(model)};
  const Table<Part, std::uint64_t> placements = placement_counts(model);
  for (const Id<Part> id : model.parts.ids()) {
    PartPlan own{form_of(model.parts[id], plan.as_solids, options.mode), placements[id] > 0};
    own.by_subfigure = !plan.as_solids || own.form == PartPlan::subfigure;
    for (const Instance& instance : model.parts[id].instances) {
      const PartPlan& inner = plan.parts[instance.part];
      own.depth = std::max(own.depth, inner.depth + (inner.by_subfigure ? 1 : 0));
    }
    plan.parts.add(own);
  }
  if (options.file_per_part) {
    name_files(model, output, plan);
  } else {
    find_stand_ins(model, plan);
  }
  return plan;
}

std::vector<Id<Part>> operands_under(const Model& model, const std::vector<Id<Part>>& users) {
  std::set<Id<Part>> found;
  std::vector<Id<Part>> waiting;
  const auto meet = [&](Id<Part> id) {
    if (found.insert(id).second) waiting.push_back(id);
  };
  const auto meet_operands = [&](const Part& part) {
    if (const auto* tree = std::get_if<CsgTree>(&part.shape)) std::ranges::for_each(operand_parts(*tree), meet);
  };
  for (const Id<Part> user : users) meet_operands(model.parts[user]);
  while (!waiting.empty()) {
    const Part& part = model.parts[waiting.back()];
    waiting.pop_back();
    meet_operands(part);
    for (const Instance& instance : part.instances) meet(instance.part);
  }
  return {found.begin(), found.end()};
}

}  // namespace tenon::iges::out
