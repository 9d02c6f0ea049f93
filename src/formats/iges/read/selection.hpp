// Which entities make the model, and which part and group each belongs to. No geometry is read here.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "iges/read/links.hpp"

namespace tenon::iges {

/// Something to translate.
struct Item {
  Record record;
  Kind kind;
  int group = -1;  ///< The smallest group that lists it, as an index into Selected::groups.
};

struct Group {
  Record record;
  int parent = -1;
  std::size_t size = 0;
};

/// The contents of one part: the file's top level, a subfigure definition, or any other entity that is placed.
struct Selected {
  std::optional<Record> definition;  ///< None at the top level.
  std::vector<Item> items;
  std::vector<Group> groups;  ///< Each after its parent.
};

class Selector;

class Selection {
 public:
  explicit Selection(const MeteredFile& file);
  ~Selection();

  /// The visible, independent entities. If they and all that they place give no faces while the file has some, or no
  /// geometry at all, the flags are overruled with a warning.
  Selected top_level(Report& report);
  Selected contents_of(const Record& definition, Report& report);
  /// Counts contents that were found in another way as selected, and puts them in the order of the file.
  Selected noted(Selected part);

  Kind kind(std::size_t i) const { return kinds_[i]; }
  /// How many times trees, assemblies, instances and definitions point to the entity.
  std::size_t use_count(const Record& record) const;
  /// Whether it is geometry that has not been selected, and is no constituent or operand of other geometry.
  bool passed_over(std::size_t i) const;

 private:
  std::vector<Kind> kinds_;
  std::vector<bool> taken_;
  std::unique_ptr<Selector> selector_;
};

}  // namespace tenon::iges
