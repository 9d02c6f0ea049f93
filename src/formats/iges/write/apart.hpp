// Making the entities of many bodies or faces on all threads.
#pragma once

#include <functional>

#include "iges/write/styles.hpp"

namespace tenon::iges::out {

/// Things whose entities point to none but their own, their styles, and those of a Pointer::outside().
struct Batch {
  std::size_t count = 0;

  /// Adds a thing's entities but for its top one. It is given either the file's own lists, or ones that are apart.
  std::function<Entity(std::size_t, Entities&, Styles&)> make;
  /// Defines the styles that `make` will use, if it uses any.
  std::function<void()> define_styles{};
  std::function<std::size_t(std::size_t)> faces_in = [](std::size_t) { return std::size_t{1}; };
};

/// Gives `take` the top entity of each thing, in order.
void make_all(const Batch& batch, Entities& entities, Styles& styles,
              const std::function<void(std::size_t, Entity)>& take);

}  // namespace tenon::iges::out
