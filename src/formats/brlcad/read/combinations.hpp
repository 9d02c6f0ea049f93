// From a combination to a part.
#pragma once

#include <span>

#include "brlcad/syntax/combination.hpp"
#include "model/model.hpp"

namespace tenon::brlcad {

/// `members` has one instance for each member of the combination, of no part where the member is empty. What the
/// combination merely unites stays an instance, unless it is to be `merged` into one solid, as in a region; the rest
/// becomes the part's tree. The part has neither shape nor instances if nothing is left.
Part combine(const Combination& combination, std::span<const Instance> members, bool merged, const Table<Part>& parts);

}  // namespace tenon::brlcad
