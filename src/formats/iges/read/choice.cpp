#include "iges/read/choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace tenon::iges {

Choice::Choice(const MeteredFile& file, const Indices& entities, Report& report)
    : file_(file), family_(file), chosen_(family_.size()), leads_(family_.size()) {
  std::size_t shapeless = 0;
  for (const std::size_t i : entities) {
    chosen_[i] = is_shape(family_.kind(i));
    shapeless += chosen_[i] ? 0 : 1;
  }
  inform(report, "iges-selection", {},
         fmt::format("{} of the {} entities are selected{}", entities.size(), family_.size(),
                     shapeless > 0 ? fmt::format(", {} of which are no shapes by themselves", shapeless) : ""));
  open_groups();
  spread(leads_, marked(chosen_), [&](std::size_t i, const auto& visit) {
    for (const std::size_t parent : family_.parents(i)) {
      const bool hides = family_.kind(parent) == Kind::instance && file_.entity(parent).blank != 0;
      if (!hides && family_.holds(parent, i)) visit(parent);
    }
  });
  find_roots();
}

/// A group gives the members that a plain load would, and the blanked ones too if it is blanked itself.
void Choice::open_groups() {
  const Indices asked = marked(chosen_);
  chosen_.assign(chosen_.size(), false);
  spread(chosen_, asked, [&](std::size_t group, const auto& visit) {
    if (family_.kind(group) != Kind::group) return;
    for (const std::size_t member : family_.children(group)) {
      const Entity& entity = file_.entity(member);
      const Kind kind = family_.kind(member);
      const bool is_drawn = (kind == Kind::curve || kind == Kind::point) &&
                            (entity.use == Entity::kAnnotation || entity.use == Entity::kParametric);
      const bool is_shown = entity.blank == 0 || file_.entity(group).blank != 0;
      if (is_shape(kind) && !family_.is_piece(member) && !is_drawn && is_shown) visit(member);
    }
  });
}

/// Those that nothing holds; and then what only a cycle or a blanked instance does.
void Choice::find_roots() {
  std::vector<bool> reached(family_.size());
  const auto add_root = [&](std::size_t root) {
    roots_.push_back(root);
    spread(reached, {root}, [&](std::size_t i, const auto& visit) {
      const bool whole = chosen_[i] || !leads_[i];
      for (const std::size_t child : family_.children(i)) {
        if (family_.holds(i, child) && (leads_[child] || (whole && family_.kind(i) != Kind::group))) visit(child);
      }
    });
  };
  const Indices ways = marked(leads_);
  for (const std::size_t i : ways) {
    const auto holds_it = [&](std::size_t parent) { return family_.holds(parent, i); };
    if (std::ranges::none_of(family_.parents(i), holds_it)) add_root(i);
  }
  for (const std::size_t i : ways) {
    const auto leads_here = [&](std::size_t parent) { return leads_[parent] && family_.holds(parent, i); };
    if (!reached[i] && std::ranges::none_of(family_.parents(i), leads_here)) add_root(i);
  }
  for (const std::size_t i : ways) {
    if (!reached[i] && chosen_[i]) add_root(i);
  }
}

Selected Choice::contents_of(const std::optional<Record>& definition) const {
  Selected part{definition};
  std::unordered_map<std::size_t, int> seen;  // An entity's place among the items; -1 for a group.
  const auto take = [&](std::size_t i, int group) {
    if (!leads_[i]) return;
    const Kind kind = family_.kind(i);
    const bool places = kind == Kind::instance || kind == Kind::assembly || kind == Kind::definition;
    const bool is_item = kind != Kind::group && (chosen_[i] || places);
    const auto [place, is_new] = seen.emplace(i, is_item ? static_cast<int>(part.items.size()) : -1);
    if (is_new && is_item) {
      part.items.push_back({{file_, i}, kind, group});
    } else if (is_new) {
      part.groups.push_back({{file_, i}, group, family_.children(i).size()});
    } else if (is_item && group >= 0) {
      int& holder = part.items[place->second].group;
      if (holder < 0 || part.groups[group].size < part.groups[holder].size) holder = group;
    }
  };
  if (!definition) {
    for (const std::size_t root : roots_) take(root, -1);
  } else if (const Kind kind = family_.kind(definition->index()); kind == Kind::definition) {
    for (const std::size_t member : family_.children(definition->index())) take(member, -1);
  } else if (kind != Kind::assembly) {
    take(definition->index(), -1);
  }
  for (std::size_t group = 0; group < part.groups.size(); ++group) {
    const std::size_t parent = part.groups[group].record.index();
    part.groups[group].record.spend(cost::kItem, family_.children(parent).size());
    for (const std::size_t child : family_.children(parent)) {
      if (family_.holds(parent, child)) take(child, static_cast<int>(group));
    }
  }
  return part;
}

std::vector<bool> Choice::prune(TranslatedPart& part) const {
  std::vector<Instance> instances;
  std::vector<Record> placed;
  std::vector<bool> pruned;
  for (std::size_t k = 0; k < part.placed.size(); ++k) {
    const std::size_t item = part.part.instances[k].attributes.source.number / 2, target = part.placed[k].index();
    if (!leads_[item]) continue;
    instances.push_back(std::move(part.part.instances[k]));
    placed.push_back(part.placed[k]);
    pruned.push_back(!chosen_[item] && !chosen_[target]);
  }
  part.part.instances = std::move(instances);
  part.placed = std::move(placed);
  return pruned;
}

std::vector<bool> Choice::involved() const {
  std::vector<bool> found(family_.size());
  Indices wholes = marked(chosen_);
  std::erase_if(wholes, [&](std::size_t i) { return family_.kind(i) == Kind::group; });
  spread(found, wholes, [&](std::size_t i, const auto& visit) { std::ranges::for_each(family_.children(i), visit); });
  for (const std::size_t i : marked(leads_)) found[i] = true;
  return found;
}

}  // namespace tenon::iges
