// Translating chosen entities where the file puts them: the model's tree, pruned to what leads to them.
#pragma once

#include <optional>
#include <vector>

#include "iges/read/family.hpp"
#include "iges/read/parts.hpp"

namespace tenon::iges {

class Choice {
 public:
  /// Reports how much was chosen, and what of it is no shape.
  Choice(const MeteredFile& file, const Indices& entities, Report& report);

  /// What a definition, or the top level, holds that is chosen or leads there. Whatever stands between, from a group
  /// down to a composite curve, is a Group, so that it still moves and colours its contents.
  Selected contents_of(const std::optional<Record>& definition) const;

  /// Takes the instances that lead to nothing chosen out of a pruned part, and says of each that stays whether its
  /// own part is pruned too.
  std::vector<bool> prune(TranslatedPart& part) const;

  /// For each entity, whether it is chosen, is part of one that is, or leads to one.
  std::vector<bool> involved() const;

 private:
  void open_groups();
  void find_roots();

  const MeteredFile& file_;
  Family family_;
  std::vector<bool> chosen_;  ///< With the members of chosen groups.
  std::vector<bool> leads_;   ///< It is chosen, or holds or places what is.
  Indices roots_;
};

}  // namespace tenon::iges
