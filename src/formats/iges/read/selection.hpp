// Which entities make the model, and which part and group each belongs to. No geometry is read here.
#pragma once

#include <cstdint>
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

/// The contents of one part: the file's top level, a subfigure definition, or the entity that an array repeats.
struct Selected {
  std::optional<Record> definition;  ///< None at the top level.
  std::vector<Item> items;
  std::vector<Group> groups;  ///< Each after its parent.
};

struct Selection {
  std::vector<Selected> parts;    ///< The top level first.
  std::vector<Kind> kinds;        ///< Of every entity.
  std::vector<bool> passed_over;  ///< Geometry that is neither selected nor a constituent of other geometry.
};

/// The visible, independent entities, and all that they place. If that gives no faces while the file has some, or no
/// geometry at all, the flags are overruled with a warning.
Selection select(const File& file, Report& report);

/// What an instance places, or a definition that stands for itself, if it exists.
std::optional<Record> placed_by(const Item& item);

}  // namespace tenon::iges
