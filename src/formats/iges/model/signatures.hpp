// Texts that say one thing about an entity, to count entities by and to select them by.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "iges/model/catalog.hpp"

namespace tenon::iges {

struct Signature {
  using Texts = std::vector<std::string>;

  std::string_view name, meaning;
  /// At least one. An entity on several levels, say, has several.
  Texts (*values)(const Catalog&, std::size_t);
  /// Other texts that select the entity, such as a level's name. It may be null.
  Texts (*synonyms)(const Catalog&, std::size_t) = nullptr;
  /// Null for Open CASCADE's signatures, which look at all entities and for a part of the text. Ours look for the whole
  /// text in any letter case, and by default at these entities; `excluding` says that the criterion starts with "!".
  bool (*is_candidate)(const Catalog&, std::size_t, bool excluding) = nullptr;
  /// Texts that only rule the entity out, after a "!". It may be null.
  Texts (*excluded_by)(const Catalog&, std::size_t) = nullptr;
};

std::span<const Signature> signatures();

/// Open CASCADE's name for the entity's class.
std::string_view class_name_of(const Entity& entity);

}  // namespace tenon::iges
