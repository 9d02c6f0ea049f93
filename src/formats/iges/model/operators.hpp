// The named selections, with the meanings that they have in Open CASCADE.
#pragma once

#include <span>
#include <string_view>

#include "iges/model/catalog.hpp"

namespace tenon::iges {

struct Operator {
  enum class Input { all, roots };

  std::string_view name, meaning;
  Input input;  ///< What it works on unless it is given entities.
  /// Both lists are ascending.
  Indices (*apply)(const Catalog&, const Indices&);
};

std::span<const Operator> operators();

Indices default_input(const Catalog& catalog, Operator::Input input);

}  // namespace tenon::iges
