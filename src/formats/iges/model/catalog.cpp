#include "iges/model/catalog.hpp"

#include <unordered_set>

#include "base/parallel.hpp"
#include "iges/syntax/pointers.hpp"

namespace tenon::iges {

Indices references_of(const File& file, std::size_t i) {
  Indices found;
  if (file.entities[i].type == 0) return found;
  std::unordered_set<std::size_t> seen;
  const auto add = [&](int pointer) {
    const std::optional<std::size_t> target = file.index_of(pointer);
    if (target && seen.insert(*target).second) found.push_back(*target);
  };
  for (const DirectoryPointer& field : kDirectoryPointers) add(field.pointer_in(file.entities[i]));
  for (const Link& link : anatomy_of(file, i).links) {
    if (!is_backward(link.role)) add(link.pointer);
  }
  return found;
}

Catalog::Catalog(const File& file, const ReadLimits& limits, std::string_view file_name)
    : file_(file),
      budget_(limits, std::string(file_name)),
      metered_(file, budget_),
      family_(metered_),
      reader_(metered_, 1),
      attributes_(size()),
      references_(size()),
      referrers_(size()) {
  parallel_blocks(size(), 1024, [&](std::size_t begin, std::size_t end) {
    Report damage;  // which checking the model reports
    for (std::size_t i = begin; i < end; ++i) {
      references_[i] = references_of(file, i);
      attributes_[i] = reader_.read({metered_, i}, damage);
    }
  });
  for (std::size_t i = 0; i < size(); ++i) {
    for (const std::size_t target : references_[i]) referrers_[target].push_back(i);
  }
}

std::optional<std::size_t> Catalog::parent(std::size_t i) const {
  Indices explicit_parents, holders;
  for (const std::size_t referrer : referrers_[i]) {
    if (entity(referrer).type != 402 || entity(referrer).form != 9) continue;
    Parameters in = file_.parameters(referrer);
    in.skip(3);
    try {
      if (const auto head = file_.index_of(in.integer()); head && *head != i) explicit_parents.push_back(*head);
    } catch (const BadEntity&) {
      // It names no parent.
    }
  }
  for (const std::size_t holder : family_.parents(i)) {
    const Kind kind = family_.kind(holder);
    if (kind == Kind::instance || kind == Kind::assembly) continue;  // They place it with parameters of their own.
    if (kind != Kind::group || (entity(i).subordinate & Entity::kPhysical) != 0) holders.push_back(holder);
  }
  const Indices& parents = explicit_parents.empty() ? holders : explicit_parents;
  return parents.size() == 1 ? std::optional(parents[0]) : std::nullopt;
}

}  // namespace tenon::iges
