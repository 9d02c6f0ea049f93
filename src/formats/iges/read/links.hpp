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
  group,
  instance,     ///< Places a definition, once or in an array.
  definition,   ///< Of a subfigure.
  unsupported,  ///< Geometry that is not translated.
  auxiliary,    ///< Has a meaning only through the entities that point to it: a matrix, a colour, a loop.
  other,        ///< No part of the shape: annotation, views, drawings and unknown types.
};

Kind kind_of(const Record& record);

/// The entities that this one is made of, lists or places, as far as its parameters can be read; zeros are left out.
std::vector<int> children_of(const Record& record);

/// The properties listed after the entity's own parameters, as far as they can be read.
std::vector<int> properties_of(const Record& record);

}  // namespace tenon::iges
