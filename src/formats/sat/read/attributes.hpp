// Names and colours, in the attributes of several programs.
#pragma once

#include <unordered_map>

#include "sat/read/entities.hpp"

namespace tenon::sat::in {

class AttributeIndex {
 public:
  AttributeIndex(const Entities& entities, Report& report);

  /// With the entity as their source. A null entity has none.
  Attributes of(Ref id) const;
  /// Whether the attribute gave a name or a colour.
  bool is_used(Ref attribute) const { return used_[attribute]; }

 private:
  const Entities& entities_;
  std::unordered_map<std::uint32_t, Attributes> by_owner_;
  Table<Record, bool> used_;
};

}  // namespace tenon::sat::in
