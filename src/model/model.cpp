#include "model/model.hpp"

#include <limits>

namespace tenon {

Model model_of(Part part) {
  Model model;
  model.parts.add(std::move(part));
  return model;
}

Table<Part, std::uint64_t> placement_counts(const Model& model) {
  Table<Part, std::uint64_t> counts(model.parts.size());
  if (model.parts.empty()) return counts;
  counts[model.root()] = 1;
  for (std::size_t i = model.parts.size(); i-- > 0;) {
    const Id<Part> parent(i);
    for (const Instance& instance : model.parts[parent].instances) {
      counts[instance.part] +=
          std::min(counts[parent], std::numeric_limits<std::uint64_t>::max() - counts[instance.part]);
    }
  }
  return counts;
}

Table<Part, bool> used_as_operands(const Model& model) {
  Table<Part, bool> used(model.parts.size());
  for (std::size_t i = model.parts.size(); i-- > 0;) {
    const Part& part = model.parts[Id<Part>(i)];
    if (const auto* tree = std::get_if<CsgTree>(&part.shape)) {
      for (const Id<Part> operand : operand_parts(*tree)) used[operand] = true;
    }
    if (!used[Id<Part>(i)]) continue;
    for (const Instance& instance : part.instances) used[instance.part] = true;
  }
  return used;
}

void for_each_occurrence(const Model& model, const std::function<void(const Occurrence&)>& visit) {
  if (model.parts.empty()) return;
  struct Level {
    Occurrence occurrence;
    std::size_t next_instance = 0;
  };
  std::vector<Level> levels{{{model.root(), {}, model.parts[model.root()].attributes.color, {}}}};
  std::vector<const Instance*> path;
  visit(levels.back().occurrence);
  while (!levels.empty()) {
    Level& level = levels.back();
    const std::vector<Instance>& instances = model.parts[level.occurrence.part].instances;
    if (level.next_instance == instances.size()) {
      levels.pop_back();
      continue;
    }
    const Instance& instance = instances[level.next_instance++];
    path.resize(levels.size());
    path.back() = &instance;
    std::optional<Color> color = instance.attributes.color;
    if (!color) color = model.parts[instance.part].attributes.color;
    if (!color) color = level.occurrence.color;
    const Occurrence child{instance.part, level.occurrence.placement * instance.placement, color, path};
    visit(child);
    levels.push_back({child});
  }
}

std::string name_of(const Model& model, const Instance& instance) {
  if (!instance.attributes.name.empty()) return instance.attributes.name;
  const Attributes& part = model.parts[instance.part].attributes;
  return part.name.empty() ? instance.attributes.source.label() : part.name;
}

}  // namespace tenon
