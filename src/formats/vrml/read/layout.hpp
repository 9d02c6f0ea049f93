// Which polygons must stand in one part.
//
// Healing joins only what is in one Draft, and exporters scatter the faces of a solid over Shapes, Transforms and
// DEFs. But the tree of a file is worth keeping, and solids that merely touch are best kept apart. So a set of
// polygons leaves its group only for the lowest one that also holds the sets that it needs.
#pragma once

#include <cstddef>
#include <vector>

#include "vrml/read/scene.hpp"

namespace tenon::vrml {

/// One place in the tree below an item.
struct Spot {
  const Link* link = nullptr;  ///< Null at the top.
  Id<Item> item;
  std::size_t parent = 0, end = 0;  ///< Those below it are the spots that follow it, up to `end`.
  std::size_t home = 0;             ///< The lowest spot whose part may hold its polygons.
  bool is_instance = false;         ///< The item is shared and has a layout of its own, so what follows is not used.
};

struct Layouts {
  /// For the root and for each item with several uses, its tree down to other such items. Those that are open, and
  /// close a solid with their neighbours, are taken in as copies.
  Table<Item, std::vector<Spot>> trees;
  Table<Item, bool> is_copied;  ///< It may stand at more than one spot.
};

/// A group with a name is a part of its own.
inline bool is_subassembly(const Item& item, const Link& link) {
  return std::holds_alternative<Group>(item.content) && !(item.name.empty() && link.name.empty());
}

Layouts lay_out(const Table<Item>& items, Id<Item> root);

}  // namespace tenon::vrml
