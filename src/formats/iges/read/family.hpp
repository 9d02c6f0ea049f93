// Which entities are made of, list or place which others, in both directions.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "iges/read/links.hpp"

namespace tenon::iges {

/// Places in File::entities.
using Indices = std::vector<std::size_t>;

/// Whether it only holds or places other shapes.
constexpr bool is_container(Kind kind) {
  return kind == Kind::group || kind == Kind::shell || kind == Kind::definition || kind == Kind::instance ||
         kind == Kind::assembly;
}

class Family {
 public:
  explicit Family(const MeteredFile& file);

  std::size_t size() const { return kinds_.size(); }
  /// A Boolean tree that only gathers parts is an assembly.
  Kind kind(std::size_t i) const { return kinds_[i]; }
  const Indices& children(std::size_t i) const { return children_[i]; }
  const Indices& parents(std::size_t i) const { return parents_[i]; }

  /// Whether the child has its place in the model through this parent. It has not where a group, as a layer does,
  /// lists what is a piece of other geometry or belongs to a definition.
  bool holds(std::size_t parent, std::size_t child) const;

  /// Whether it is a piece of a curve, a face or a Boolean, rather than a shape of its own.
  bool is_piece(std::size_t i) const { return !free_[i]; }

  /// What it takes its colour and level from: its only holder, or else the smallest of the groups that hold it.
  std::optional<std::size_t> container(std::size_t i) const;

 private:
  std::vector<Kind> kinds_;
  std::vector<Indices> children_, parents_;
  std::vector<bool> constituent_, defined_, free_;
};

/// Marks `next` and whatever `step(i, visit)` visits from there, each once; it stops at what is marked already.
template <class Step>
void spread(std::vector<bool>& marks, Indices next, const Step& step) {
  while (!next.empty()) {
    const std::size_t i = next.back();
    next.pop_back();
    if (marks[i]) continue;
    marks[i] = true;
    step(i, [&](std::size_t other) { next.push_back(other); });
  }
}

Indices marked(const std::vector<bool>& marks);

}  // namespace tenon::iges
