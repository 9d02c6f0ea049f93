// The entities of an IGES file that is being written: numbers and pointers, with no meaning attached.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "tenon/space.hpp"

namespace tenon::iges::out {

/// The number of an entity's first directory card; zero points to nothing.
struct Pointer {
  int card = 0;
  bool is_outside = false;

  /// For use among entities that are made apart from the one that it points to.
  Pointer outside() const { return {card, true}; }
  /// As when those that it stands among are appended to so many others.
  void move(std::size_t entities) {
    if (!std::exchange(is_outside, false) && card != 0) card += static_cast<int>(2 * entities);
  }
};

/// The subordinate entity switch.
enum class Dependence { none, physical, logical };

/// The entity use flag.
enum class Use { geometry = 0, definition = 2, other = 3, parametric = 5 };

/// The hierarchy flag: whose colour and level the entity's members have.
enum class Hierarchy { inherited, own };

/// The fields of a directory entry that do not follow from the layout of the file.
struct Entry {
  int type = 0, form = 0;
  Dependence dependence = Dependence::physical;
  Use use = Use::geometry;
  Hierarchy hierarchy = Hierarchy::inherited;
  int level = 0, color = 0;  ///< A number, or a negated pointer.
  Pointer transform{};
  int line_font = 0, line_weight = 0;
};

/// Integers, reals and strings in a row. The type of each argument of add() decides how it is written.
class Parameters {
 public:
  struct Text {
    std::size_t index;
  };
  using Value = std::variant<int, double, Text, Pointer>;

  Parameters() = default;
  template <class... Values>
  explicit Parameters(const Values&... values) {
    add(values...);
  }

  template <class... Values>
  void add(const Values&... values) {
    (push(values), ...);
  }

  std::span<const Value> values() const { return values_; }
  std::string_view text(Text text) const { return texts_[text.index]; }

  void move_pointers(std::size_t entities);

 private:
  void push(int value) { values_.emplace_back(value); }
  void push(std::size_t count) { push(static_cast<int>(count)); }
  void push(Pointer pointer) { values_.emplace_back(pointer); }
  void push(double value) { values_.emplace_back(value); }
  void push(const Vec3& point) { add(point.x, point.y, point.z); }
  void push(std::string_view text);
  void push(const Parameters& more);
  template <class T>
  void push(const std::vector<T>& items) {
    for (const T& item : items) push(item);
  }

  std::vector<Value> values_;
  std::vector<std::string> texts_;
};

/// Entities in the order of the file. One can point only to those that were added before it.
class Entities {
 public:
  Pointer add(const Entry& entry, const Parameters& parameters);

  static Pointer pointer_to(std::size_t index) { return {static_cast<int>(2 * index + 1)}; }

  std::size_t size() const { return size_; }
  const Entry& entry(std::size_t index) const;
  std::span<const Parameters::Value> values(std::size_t index) const;
  /// What holds the strings among those values.
  const Parameters& owner(std::size_t index) const { return block_of(index).parameters; }

  /// Readies these to be appended to so many others. Colours and levels stay as they are.
  void move_pointers(std::size_t before);
  void append(Entities more);

 private:
  /// Entities are kept in blocks of at most so many, so that a large file's are never moved.
  static constexpr std::size_t kBlock = 4096;
  struct Block {
    std::size_t first = 0;
    std::vector<Entry> entries{};
    std::vector<std::size_t> starts{0};
    Parameters parameters{};
  };

  const Block& block_of(std::size_t index) const;

  std::vector<Block> blocks_;
  std::size_t size_ = 0;
};

}  // namespace tenon::iges::out
