#include "iges/read/family.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "iges/read/assemblies.hpp"
#include "iges/syntax/pointers.hpp"

namespace tenon::iges {
namespace {

/// Its children; and a loop's lists, so that the curves of edges move with their faces.
std::vector<int> parts_of(const Record& record) {
  if (record.type() != 508) return children_of(record);
  std::vector<int> pointers;
  for (const Link& link : anatomy_of(record.file(), record.index()).links) {
    if (link.role <= Role::reference) pointers.push_back(link.pointer);
  }
  return pointers;
}

}  // namespace

Family::Family(const MeteredFile& file)
    : kinds_(file.size()), children_(size()), parents_(size()), constituent_(size()), defined_(size()), free_(size()) {
  parallel_blocks(size(), 1024, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      kinds_[i] = is_assembly({file, i}) ? Kind::assembly : kind_of({file, i});
      if (kinds_[i] == Kind::other) continue;
      for (const int pointer : parts_of({file, i})) {
        if (const auto child = file.records().index_of(pointer); child && *child != i) children_[i].push_back(*child);
      }
    }
  });
  Indices placed;
  for (std::size_t i = 0; i < size(); ++i) {
    const bool places = kinds_[i] == Kind::definition || kinds_[i] == Kind::instance || kinds_[i] == Kind::assembly;
    for (const std::size_t child : children_[i]) {
      if (parents_[child].empty() || parents_[child].back() != i) parents_[child].push_back(i);
      if (places) placed.push_back(child);
      if (!places && kinds_[i] != Kind::group) constituent_[child] = true;
    }
  }
  spread(defined_, placed, [&](std::size_t i, const auto& visit) { std::ranges::for_each(children_[i], visit); });

  Indices tops;
  for (std::size_t i = 0; i < size(); ++i) {
    if (!constituent_[i] && !defined_[i]) tops.push_back(i);
  }
  spread(free_, tops, [&](std::size_t i, const auto& visit) {
    if (!is_container(kinds_[i])) return;
    for (const std::size_t child : children_[i]) {
      if (holds(i, child)) visit(child);
    }
  });
}

bool Family::holds(std::size_t parent, std::size_t child) const {
  return kinds_[parent] != Kind::group || (!constituent_[child] && defined_[child] == defined_[parent]);
}

std::optional<std::size_t> Family::container(std::size_t i) const {
  std::optional<std::size_t> holder, group;
  for (const std::size_t parent : parents_[i]) {
    if (kinds_[parent] != Kind::group) {
      if (holder) return {};
      holder = parent;
    } else if (holds(parent, i) && (!group || children_[parent].size() < children_[*group].size())) {
      group = parent;
    }
  }
  return group ? group : holder;
}

Indices marked(const std::vector<bool>& marks) {
  Indices found;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    if (marks[i]) found.push_back(i);
  }
  return found;
}

}  // namespace tenon::iges
