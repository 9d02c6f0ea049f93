#pragma once

#include <algorithm>
#include <cstddef>

#include "base/table.hpp"

namespace tenon {

/// Union-find over ids. The root of a set is its lowest id.
template <class T>
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count = 0) : parent_(count) {
    for (const Id<T> id : parent_.ids()) parent_[id] = id;
  }

  Id<T> add() { return parent_.add(Id<T>(parent_.size())); }

  Id<T> root(Id<T> id) {
    while (parent_[id] != id) id = parent_[id] = parent_[parent_[id]];
    return id;
  }

  /// Another member of its set with a lower id, or itself if it is the root.
  Id<T> earlier(Id<T> id) const { return parent_[id]; }

  /// Threads may join at once within ranges of ids that no set reaches out of.
  void join(Id<T> a, Id<T> b) {
    a = root(a);
    b = root(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  Table<T, Id<T>> parent_;
};

}  // namespace tenon
