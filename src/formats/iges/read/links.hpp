// What each type of entity is, and which others it points to.
#pragma once

#include <vector>

#include "iges/read/record.hpp"

namespace tenon::iges {

enum class Kind {
  point,
  curve,
  face,       ///< A bounded or trimmed surface.
  unbounded,  ///< A plane, cylinder or cone that only a face can bound.
  shell,      ///< With or without a solid round it.
  solid,      ///< A primitive, a Boolean tree or one of its components.
  group,
  assembly,
  instance,    ///< Places a definition, once or in an array.
  definition,  ///< Of a subfigure.
  external,    ///< Stands for something in another file.
  auxiliary,   ///< Has a meaning only through the entities that point to it: a matrix, a colour, a loop.
  other,       ///< No part of the shape: annotation, views, drawings and unknown types.
};

constexpr bool is_shape(Kind kind) { return kind != Kind::auxiliary && kind != Kind::other; }

/// Whether such an entity is a part of its own wherever it stands.
constexpr bool is_part(Kind kind) {
  return kind == Kind::solid || kind == Kind::assembly || kind == Kind::definition || kind == Kind::external;
}

/// Whether it has faces, or may hold some that only translating it would show.
constexpr bool is_surface(Kind kind) {
  return kind == Kind::face || kind == Kind::shell || (is_part(kind) && kind != Kind::definition);
}

Kind kind_of(const Record& record);

/// Whether a solid assembly has one of the forms 10 to 12, which RFC 600 proposed: a name for each item ends it.
inline bool names_its_items(const Record& assembly) { return assembly.form() >= 10 && assembly.form() <= 12; }

/// The entities that this one is made of, lists or places, as far as its parameters can be read; zeros are left out.
std::vector<int> children_of(const Record& record);

/// The properties listed after the entity's own parameters, as far as they can be read.
std::vector<int> properties_of(const Record& record);

}  // namespace tenon::iges
