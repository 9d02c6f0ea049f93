// What BRL-CAD says of its combinations, in an attribute table (422) whose definition (322) has its own list type.
#pragma once

#include <optional>

#include "iges/read/record.hpp"

namespace tenon::iges {

struct Combination {
  bool region = false;  ///< It is one piece of material, or of air.
  bool air = false;
};

/// None unless the entity is a Boolean tree or a solid instance with such a table.
std::optional<Combination> combination_of(const Record& record);

/// Whether it is a region, or a combination of nothing but other combinations. Those are things in their own right,
/// whereas a bare solid may be a cutter.
bool is_region_or_group(const Record& record);

}  // namespace tenon::iges
