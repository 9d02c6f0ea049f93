#pragma once

#include <algorithm>
#include <cstddef>

#include "base/table.hpp"

namespace tenon {

/// Union-find over ids. The root of a set is its lowest id.
template <class T>
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count = 0) {
    while (parent_.size() < count) add();
  }

  Id<T> add() { return parent_.add(Id<T>(parent_.size())); }

  Id<T> root(Id<T> id) {
    while (parent_[id] != id) id = parent_[id] = parent_[parent_[id]];
    return id;
  }

  void join(Id<T> a, Id<T> b) {
    a = root(a);
    b = root(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  Table<T, Id<T>> parent_;
};

}  // namespace tenon
