// Flat arrays with typed indices.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/bulk.hpp"

namespace tenon {

/// An index into a Table<T>. The default refers to nothing and is false.
template <class T>
struct Id {
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};
  std::uint32_t index = kNone;

  constexpr Id() = default;
  constexpr explicit Id(std::size_t position) : index(static_cast<std::uint32_t>(position)) {}
  constexpr explicit operator bool() const { return index != kNone; }
  friend constexpr auto operator<=>(const Id&, const Id&) = default;
};

/// The ids 0 to count - 1, for a range-for.
template <class T>
struct IdRange {
  struct Iterator {
    std::size_t position;
    Id<T> operator*() const { return Id<T>(position); }
    void operator++() { ++position; }
    friend bool operator==(const Iterator&, const Iterator&) = default;
  };
  std::size_t count;
  Iterator begin() const { return {0}; }
  Iterator end() const { return {count}; }
};

/// An array of `Value` indexed by Id<Key>: Table<Edge> holds edges, and Table<Edge, double> a number for each edge.
template <class Key, class Value = Key>
class Table {
 public:
  Table() = default;
  explicit Table(std::size_t count, const Value& value = {}) : items_(bulk_vector(count, value)) {}

  Id<Key> add(Value value) {
    items_.push_back(std::move(value));
    return Id<Key>(items_.size() - 1);
  }
  /// Adds default values, which may then be filled in any order. Returns the position of the first.
  std::size_t extend(std::size_t more) {
    bulk_resize(items_, items_.size() + more);
    return items_.size() - more;
  }
  /// For about so many that are soon to be added.
  void make_room(std::size_t more) { bulk_reserve(items_, items_.size() + more); }

  decltype(auto) operator[](Id<Key> id) { return items_[id.index]; }
  decltype(auto) operator[](Id<Key> id) const { return items_[id.index]; }

  IdRange<Key> ids() const { return {items_.size()}; }
  std::size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

 private:
  std::vector<Value> items_;
};

}  // namespace tenon
