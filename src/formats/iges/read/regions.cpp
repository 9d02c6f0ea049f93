#include "iges/read/regions.hpp"

#include <algorithm>

#include "iges/read/links.hpp"

namespace tenon::iges {

std::optional<Combination> combination_of(const Record& record) {
  constexpr int kBrlCadList = 5001;
  if (record.type() != 180 && record.type() != 430) return {};
  try {
    for (const int pointer : properties_of(record)) {
      const Record table = record.follow(pointer);
      if (table.type() != 422) continue;
      Parameters definition = table.follow(-table.entity().structure, 322).parameters();
      if (!definition.text().starts_with("BRL-CAD") || definition.integer() != kBrlCadList) continue;
      Parameters in = table.parameters();
      in.skip(2);  // the shader and its parameters
      const bool region = in.integer() != 0;
      in.skip();  // the region's number
      return Combination{region, region && in.integer() != 0};
    }
  } catch (const BadEntity&) {
    // Without a legible table, it is an ordinary solid.
  }
  return {};
}

bool is_region_or_group(const Record& record) {
  const std::optional<Combination> combination = combination_of(record);
  const auto is_combination = [&](int pointer) {
    const std::optional<Record> member = record.find(pointer);
    return member && combination_of(*member);
  };
  return combination && (combination->region || std::ranges::all_of(children_of(record), is_combination));
}

}  // namespace tenon::iges
